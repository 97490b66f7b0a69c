import os
import sys

if __name__ == "__main__":
    # `python -m` puts the current folder first on the path, where any fractions.py would be run.
    if (
        not sys.flags.safe_path
        and os.path.exists(sys.path[0])
        and os.path.samefile(sys.path[0], ".")
    ):
        if sys.path[0] == os.path.dirname(os.path.dirname(__file__)):
            # It holds this very package, and the workers must load the same copy.
            paths = filter(None, (sys.path[0], os.environ.get("PYTHONPATH")))
            os.environ["PYTHONPATH"] = os.pathsep.join(paths)
        else:
            del sys.path[0]

    from kappa_tui.cli import main

    sys.exit(main())

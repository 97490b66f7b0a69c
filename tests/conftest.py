import compileall
import gc
import json
import pkgutil
import shlex
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

# An app loads NumPy in a thread, and `pytest.approx` fails if it meets the module half loaded.
import numpy  # noqa: F401
import pytest
from hypothesis import HealthCheck, settings

import kappa_tui
from kappa_tui.cli import main
from kappa_tui.jobs import starting

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=80,
    database=None,
    # These two go by the clock, so a busy machine would fail them.
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# At Python's usual threshold, looking for garbage takes over a tenth of the time of an app's test.
gc.set_threshold(100_000)


def pytest_configure(config):
    """Compile the package once. Under PYTHONDONTWRITEBYTECODE, every child process would do it.

    PYTHONPYCACHEPREFIX is no better: it hides the bytecode of the libraries as well.
    """
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(Path(kappa_tui.__file__).parent, quiet=2)


@pytest.fixture(scope="session", autouse=True)
def _temporary_folder(tmp_path_factory):
    """An app that is killed leaves its fork server's folder. Put those where pytest clears up."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TMPDIR", str(tmp_path_factory.mktemp("tmp")))
        yield


@pytest.fixture(scope="session", autouse=True)
def _workers_start_loaded():
    """Import, once, what hundreds of workers would each import.

    A command's worker is a fork of this process, and an app's is one of the fork server. An app in
    a pseudo-terminal has a server of its own, which loads only the usual modules.
    """
    modules = ["psutil", "kappa_tui.ui.dialogs.export_kinds", "kappa_tui.ui.asking.meanings"]
    for name in ("engine", "reading", "writing", "jobs.tasks", "ui.tour.handout"):
        package = import_module(f"kappa_tui.{name}")
        members = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        modules += [member.name for member in members]
    for name in modules:
        import_module(name)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(starting, "_PRELOADED", starting._PRELOADED + modules)
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keep every test away from the real settings, presets and state."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HOME", str(folder))
    for name in (
        "XDG_CONFIG_HOME",
        "XDG_DATA_HOME",
        "XDG_STATE_HOME",
        "NO_COLOR",
        "LC_ALL",
        "LANG",
    ):
        monkeypatch.delenv(name, raising=False)
    return folder


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Run a command line in this process."""

    def run(line):
        status = main(shlex.split(line))
        return Result(status, *capsys.readouterr())

    return run

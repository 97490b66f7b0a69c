"""Stored rules in disguise, exponential generating functions and matrices.

They are under `written`, or else under `given` with a form that release 0.2.0 does not know.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.terminal import APP, CTRL_C, Terminal

FILES = Path(__file__).parent / "files"
PRESETS = ".local/share/kappa-tui/presets.json"


def put(name, path):
    path.parent.mkdir(parents=True)
    shutil.copy(FILES / name, path)


@pytest.mark.parametrize(("layout", "remainder"), [("written", "2\n"), ("new-forms", "42\n")])
def test_presets(run, home, layout, remainder):
    put(f"presets-2-{layout}.json", home / PRESETS)
    assert [run(f"term 5 --preset {name}").out for name in ("egf", "lcg")] == ["80\n", remainder]
    saved = {each["name"]: each["definition"] for each in run("presets --format json").json}
    assert saved["egf"] == "E.g.f.: x*exp(2*x)"
    assert saved["lcg"].startswith("x(n+1) = mod(7*x(n)+5,")


@pytest.mark.parametrize("layout", ["written", "new-forms"])
def test_the_last_screen(home, layout):
    put(f"resume-2-{layout}.json", home / ".local/state/kappa-tui/resume.json")
    with Terminal([*APP, "--resume"]) as app:
        app.expect(lambda text: "E.g.f." in text and "5120" in text)
        app.send(CTRL_C)


@pytest.mark.parametrize(
    "rule",
    ["E.g.f.: x*exp(2x)", "x(0) = 11, x(n+1) = (7x(n) + 5) mod 8", "a(n) = ([2,1;1,3]^n)[1,1]"],
)
def test_a_reader_that_ignores_written_gets_the_same_terms_from_a_plain_rule(run, home, rule):
    run(f"presets --save mine --rule '{rule}'")
    table = run("table 0 9 --preset mine --format bfile").out
    record = json.loads((home / PRESETS).read_text())
    (entry,) = record["presets"]
    del entry["written"]
    assert entry.get("given", {"form": "rule"})["form"] == "rule"
    (home / PRESETS).write_text(json.dumps(record))
    assert run("table 0 9 --preset mine --format bfile").out == table

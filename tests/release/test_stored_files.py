"""Files as released versions wrote them. Each opens, whole."""

import shutil
import tomllib
from pathlib import Path

from tests.terminal import APP, CTRL_C, Terminal

FILES = Path(__file__).parent / "files"


def put(name, path):
    path.parent.mkdir(parents=True)
    shutil.copy(FILES / name, path)


def test_presets_of_version_1(run, home):
    put("presets-1.json", home / ".local/share/kappa-tui/presets.json")
    for _ in ("as they were", "after this release has written the file"):
        saved = {each["name"]: each for each in run("presets --format json").json if each["saved"]}
        fields = [saved["Mine"][key] for key in ("coeffs", "alpha", "offset", "product", "n")]
        assert fields == [["2", "-1"], ["1/2", "3"], "-4", False, "12"]
        assert run("term 7 --preset mersenne").out == "127\n"
        assert run("term 6 --preset powers").out == "256\n"
        assert run("presets --save another -N 4 --replace").status == 0


def test_the_last_screen_of_version_1(home):
    put("resume-1.json", home / ".local/state/kappa-tui/resume.json")
    with Terminal([*APP, "--resume"], 140, 42) as app:
        app.expect("─ Roots")
        app.send("$")
        app.expect("--coeffs 2,-1 --alpha 1/2,3 --offset -4 --mod 7 -n 99")
        app.send(CTRL_C)
        assert app.exit_status() == 0


def test_settings_that_give_every_action_a_key(home):
    put("config.toml", home / ".config/kappa-tui/config.toml")
    keys = tomllib.loads((FILES / "config.toml").read_text())["keys"]
    with Terminal(APP) as app:
        app.expect("318")
        app.send(keys["command"])
        app.expect("kappa-tui -n 16 --theme high-contrast")
        assert "config.toml" not in app.text
        app.send("q")
        app.expect(lambda text: "as a command" not in text)
        app.send(keys["quit"])
        assert app.exit_status() == 0


def test_presets_of_version_2(run, home):
    put("presets-2.json", home / ".local/share/kappa-tui/presets.json")
    assert run("term 12 --preset hanoi").out == "95\n"
    assert run("table 0 2 --preset late --format bfile").out == "0 7\n1 1\n2 2\n"


def test_the_last_screen_of_version_2(home):
    put("resume-2.json", home / ".local/state/kappa-tui/resume.json")
    with Terminal([*APP, "--resume"]) as app:
        app.expect(lambda text: "2Tₙ₋₁ + 1" in text and "8192" in text)
        app.send(CTRL_C)


def test_a_tour_of_version_1(run, tmp_path):
    assert run(f"tour {FILES / 'tour-1.toml'} -o {tmp_path / 'handout.txt'}").status == 0
    text = (tmp_path / "handout.txt").read_text()
    assert all(part in text for part in ("Four back", "What is the next square?", "= ?", "999"))

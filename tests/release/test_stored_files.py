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

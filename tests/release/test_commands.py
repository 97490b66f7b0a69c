"""The options and answers of release 3468960, as that release gave them."""

import json
import re
from pathlib import Path

import pytest

from kappa_tui.cli import main

FILES = Path(__file__).parent / "files"
OPTIONS = json.loads((FILES / "options.json").read_text())
ANSWERS = json.loads((FILES / "answers.json").read_text())


def assert_holds(released, found, path="output"):
    """An object may gain fields, and a list that is a catalogue may grow at its end."""
    if released == "<varies>":
        assert found is not None, path
    elif isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{path}.{key}"
            assert_holds(value, found[key], f"{path}.{key}")
    elif isinstance(released, list):
        named = any(isinstance(item, dict) and "name" in item for item in released)
        for k, pair in enumerate(zip(released, found, strict=not named)):
            assert_holds(*pair, f"{path}[{k}]")
        assert len(found) >= len(released), path
    else:
        assert (type(found), found) == (type(released), released), path


@pytest.mark.parametrize("command", [name for name in OPTIONS if name != "*"])
def test_every_option_is_still_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    text = capsys.readouterr().out
    for flag, choices in {**OPTIONS["*"], **OPTIONS[command]}.items():
        entry = re.search(rf"^  (?:\S+, )?{flag}\b(?: (\{{.*?\}}|[A-Z]+))?", text, re.MULTILINE)
        assert entry, flag
        assert (entry[1] is None) == (choices == []), flag
        if choices and entry[1].startswith("{"):
            assert set(choices) <= set(entry[1].strip("{}").split(",")), flag


@pytest.mark.parametrize("line", ANSWERS)
def test_every_answer_is_still_given(run, line):
    released, result = ANSWERS[line], run(line)
    assert result.status == released["status"]
    assert_holds(released["output"], result.json if line.endswith("json") else result.out)

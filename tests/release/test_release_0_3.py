"""The answers, options and stored file that release 0.3.0 added."""

import json
import shutil

import pytest

from kappa_tui.cli import main
from kappa_tui.storage import asked_lines
from tests.release.test_commands import FILES, assert_holds

ANSWERS = json.loads((FILES / "answers-0.3.json").read_text())
OPTIONS = {
    "": ["--claim", "--proof", "--plain", "family", "columns", "tilings"],
    "tour": ["--answers", "--title"],
    "find": ["--below"],
    "compare": ["matrix"],
}


@pytest.mark.parametrize("line", ANSWERS)
def test_every_answer_is_still_given(run, line):
    released, result = ANSWERS[line], run(line)
    assert result.status == released["status"]
    assert_holds(released["output"], result.json)


@pytest.mark.parametrize("command", OPTIONS)
def test_every_option_is_still_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    text = capsys.readouterr().out
    assert [word for word in OPTIONS[command] if word not in text] == []


def test_the_history_of_version_1_opens():
    asked_lines.path().parent.mkdir(parents=True)
    shutil.copy(FILES / "history-1.json", asked_lines.path())
    assert asked_lines.load() == ["pell", "a(n+1)/a(n)"]

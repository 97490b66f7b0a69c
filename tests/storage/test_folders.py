import pwd

import pytest

from kappa_tui.storage import config, last_screen


@pytest.fixture
def homeless(monkeypatch, tmp_path):
    """An account that the system does not list, as in many containers."""
    monkeypatch.delenv("HOME")
    monkeypatch.setattr(pwd, "getpwuid", {}.__getitem__)
    monkeypatch.chdir(tmp_path)


def test_without_a_home_nothing_is_stored_and_saving_says_why(homeless, run, tmp_path):
    assert last_screen.load() is None
    assert config.load((), (), str) == config.Config()
    assert run("term 10 --preset fibonacci").out == "55\n"
    assert "Pell" in run("presets").out
    refused = run("presets --save mine")
    assert (refused.status, "no home folder" in refused.err) == (2, True)
    assert list(tmp_path.iterdir()) == []

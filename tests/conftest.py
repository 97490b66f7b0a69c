import json
import shlex
from dataclasses import dataclass

import pytest
from hypothesis import settings

from kappa_tui.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")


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

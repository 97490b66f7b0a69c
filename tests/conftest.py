import json
import shlex
from dataclasses import dataclass

import pytest
from hypothesis import settings

from kappa_tui.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")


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

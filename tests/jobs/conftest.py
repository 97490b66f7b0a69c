import pytest

from kappa_tui.jobs.starting import method_for_app
from kappa_tui.jobs.worker import Worker


@pytest.fixture
def worker():
    worker = Worker(method_for_app())
    yield worker
    worker.kill()

import resource
import sys

import psutil
import pytest

from kappa_tui.jobs.memory import available_memory, cgroup_room

V1 = {"memory.limit_in_bytes": 1000, "memory.usage_in_bytes": 400}
V2 = {"memory.max": 1000, "memory.high": "max", "memory.current": 400}


@pytest.mark.parametrize(
    ("entry", "folder", "files", "statistics", "room"),
    [
        ("0::/a/b", "", V2, "inactive_file 50", 650),
        ("0::/a/b", "", V2, "inactive_file 50\nactive_file 200\nactive_anon 150", 850),
        ("0::/a/b", "", V2 | {"memory.high": 500}, "active_file 7", 107),
        ("0::/a/b", "", V2 | {"memory.high": 500, "memory.max": "max"}, "anon 400", 100),
        ("4:memory:/a/b", "memory", V1, "total_inactive_file 50\ntotal_active_file 5", 655),
    ],
)
def test_a_cap_on_a_parent_cgroup_counts(tmp_path, entry, folder, files, statistics, room):
    parent = tmp_path / folder / "a"
    (parent / "b").mkdir(parents=True)
    for name, text in {**files, "memory.stat": statistics, "b/memory.max": "max"}.items():
        (parent / name).write_text(f"{text}\n")
    (tmp_path / "cgroup").write_text(f"1:cpu:/\n{entry}\n")
    assert min(cgroup_room(tmp_path / "cgroup", tmp_path)) == room


@pytest.mark.parametrize(("system", "any_left"), [("linux", False), ("darwin", True)])
def test_a_ulimit_counts_where_it_means_something(monkeypatch, system, any_left):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (1000, 1000))
    assert (available_memory() > 0) == any_left


def test_a_system_that_tells_nothing_refuses_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr(psutil, "virtual_memory", (tmp_path / "meminfo").read_text)
    assert available_memory() > 0

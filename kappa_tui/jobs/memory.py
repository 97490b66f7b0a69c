"""How much memory this process can really get: the least of what the machine and its caps allow."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from kappa_tui.engine.basics.limits import MAX_DIGITS, Limits

# For each version of cgroups: the folder, the cap, the use, and the reclaimable part of the use.
_CGROUP_V2 = ("", "memory.max", "memory.current", "inactive_file")
_CGROUP_V1 = ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")


def current_limits(max_digits: int = MAX_DIGITS) -> Limits:
    return Limits(max_digits, available_memory())


def available_memory() -> int:
    import psutil  # Here, because the app's own process never asks.

    return max(
        min(
            psutil.virtual_memory().available,
            *_ulimit_room(psutil.Process().memory_info()),
            *cgroup_room(),
            sys.maxsize,
        ),
        0,
    )


def _ulimit_room(use: Any) -> Iterator[int]:
    if sys.platform != "win32":
        import resource

        for kind, used in (
            (resource.RLIMIT_AS, use.vms),
            (resource.RLIMIT_DATA, getattr(use, "data", use.rss)),
        ):
            if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield cap - used


def cgroup_room(
    membership: Path = Path("/proc/self/cgroup"), mount: Path = Path("/sys/fs/cgroup")
) -> Iterator[int]:
    """Yield the room left in this process's control group, and in each group above it."""
    try:
        entries = [line.split(":", 2) for line in membership.read_text().splitlines()]
    except OSError:
        return
    for _, controllers, path in entries:
        if controllers and "memory" not in controllers.split(","):
            continue
        folder, cap, use, reclaimable = _CGROUP_V1 if controllers else _CGROUP_V2
        group = Path(path.lstrip("/"))
        for level in (mount / folder / part for part in (group, *group.parents)):
            with suppress(OSError, ValueError):  # No such group here, or a cap of "max".
                room = int((level / cap).read_text()) - int((level / use).read_text())
                yield room + _statistic(level / "memory.stat", reclaimable)


def _statistic(file: Path, name: str) -> int:
    with suppress(OSError):
        return int(dict(map(str.split, file.read_text().splitlines())).get(name, 0))
    return 0

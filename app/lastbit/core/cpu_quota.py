"""Reads the processor time that Linux's control groups allow this process, as a container's `--cpus` sets it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def cpu_quota(process: Path = Path("/proc/self")) -> float | None:
    """In cores: the least over this process's group and those above it. None if there is none, or it cannot be read."""
    try:
        return min(filter(None, map(_quota_of, _groups(process))), default=None)
    except (OSError, ValueError):
        return None


def _groups(process: Path) -> Iterator[Path]:
    # Each line is `id:controllers:path`. Version 2 names no controller.
    memberships = (line.split(":", 2) for line in _lines(process / "cgroup"))
    paths = {name: Path(path) for _, names, path in memberships for name in names.split(",")}
    for line in _lines(process / "mountinfo"):
        mount, _, system = line.partition(" - ")
        kind, options = system.partition(" ")[0], system.rpartition(" ")[2].split(",")
        controller = "" if kind == "cgroup2" else "cpu" if kind == "cgroup" and "cpu" in options else None
        if controller is not None and controller in paths:
            # A container sees only its own part of the tree, which starts at `top`.
            top, folder = mount.split()[3:5]
            below = paths[controller].relative_to(top) if paths[controller].is_relative_to(top) else Path()
            yield from (folder / group for group in (below, *below.parents))


def _quota_of(group: Path) -> float | None:
    """No quota is written as `max` in version 2, and as -1 in version 1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (group / name).read_bytes().split())
            if quota > 0 and period > 0:
                return quota / period
    return None


def _lines(file: Path) -> list[str]:
    return os.fsdecode(file.read_bytes()).splitlines()

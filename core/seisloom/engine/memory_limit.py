"""How much memory this process may use: the machine's, or less in a container or a batch job."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

import psutil


def usable_memory(root: Path = Path("/")) -> int:
    """In bytes."""
    return int(min(psutil.virtual_memory().total, *_control_groups(root), *_batch_job(), *_process_limits(), 2**62))


def _control_groups(root: Path) -> Iterator[int]:
    """Linux limits a process by its own group and by each above it. A container sees its group as the top one."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for _, controllers, group in (line.split(":", 2) for line in lines):
        if controllers and "memory" not in controllers.split(","):
            continue
        top, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")  # versions 1 and 2
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            with contextlib.suppress(OSError, ValueError):  # no limit is written "max"
                yield int((root / "sys/fs/cgroup" / top / folder / name).read_text())


def _batch_job() -> Iterator[int]:
    """SLURM gives megabytes, and 0 for all that the node has."""

    def number(name: str) -> int:
        return int(text) if (text := os.environ.get(name, "")).isdecimal() else 0

    for megabytes in number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU") * number("SLURM_CPUS_ON_NODE"):
        if megabytes:
            yield megabytes << 20


def _process_limits() -> Iterator[int]:
    """As `ulimit` and other batch systems set them."""
    if hasattr(psutil, "RLIMIT_AS"):
        for kind in psutil.RLIMIT_AS, psutil.RLIMIT_DATA:
            if (limit := psutil.Process().rlimit(kind)[0]) > 0:
                yield limit

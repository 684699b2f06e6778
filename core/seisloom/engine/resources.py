"""How much of the machine a job may use. None of it changes a result."""

import functools
import numbers
import os
import re
from dataclasses import dataclass

from seisloom.engine.memory_limit import usable_memory
from seisloom.model import InputError

_SIZE = re.compile(r"(\d+(?:\.\d*)?|\.\d+)\s*(?:([kmgt])i?)?b?", re.IGNORECASE)


@dataclass(frozen=True)
class Resources:
    threads: int
    memory: int  # bytes
    scheduler: str | None = None  # the address of a Dask scheduler, whose workers then run the tiles

    @staticmethod
    def parse(threads: int | None = None, memory: int | str | None = None, scheduler: str | None = None) -> "Resources":
        """By default, every core and a quarter of the memory that this process may use."""
        if threads is None:
            threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        if not isinstance(threads, numbers.Integral) or not 1 <= threads <= 1024:
            raise InputError(f"Cannot run on {threads!r} threads. Give a whole number from 1 to 1024.")
        return Resources(int(threads), _usual_budget() if memory is None else _bytes(memory), scheduler or None)


@functools.cache
def _usual_budget() -> int:
    return usable_memory() // 4


def _bytes(memory: int | str) -> int:
    match = _SIZE.fullmatch(str(memory).strip())
    size = int(float(match[1]) * 1024 ** " kmgt".index((match[2] or " ").lower())) if match else 0
    if size < 1024:
        raise InputError(f"Cannot use {memory!r} as a memory budget. Give a size with its unit, such as 2GB.")
    return size

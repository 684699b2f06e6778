"""Runs methods over any box of any volume, in tiles, on threads, within a memory budget."""

from seisloom.engine.computation import Computation, ComputedVolume, producer_of
from seisloom.engine.features import compute_feature
from seisloom.engine.resources import Resources
from seisloom.engine.run import Reading, Sink, collect, export, in_memory, stream

__all__ = [
    "Computation",
    "ComputedVolume",
    "Reading",
    "Resources",
    "Sink",
    "collect",
    "compute_feature",
    "export",
    "in_memory",
    "producer_of",
    "stream",
]

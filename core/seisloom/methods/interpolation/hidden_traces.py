"""Hides live traces, and scores how well they come back."""

import math

import numpy as np

from seisloom.model import Mask, Progress, Volume

_CEILING = 150.0  # dB: float32 holds no more


def hidden_traces(volume: Volume, share: float) -> Mask:
    """A share of the live traces. Their line numbers choose them, so a part of a survey hides what the whole does."""
    if not share:
        return np.zeros(volume.shape[:2], bool)
    inlines, crosslines = (
        np.rint(1000 * each.labels).astype(np.int64).view(np.uint64) for each in volume.survey.axes[:2]
    )
    hashed = _scramble(_scramble(inlines)[:, None] ^ crosslines)
    hidden: Mask = volume.live & (hashed < np.uint64(share * 2.0**64))
    return hidden


def blind_score(source: Volume, filled: Volume, share: float, progress: Progress) -> dict[str, float]:
    """The hidden traces' energy over that of their errors."""
    hidden, signal, error = hidden_traces(source, share), 0.0, 0.0
    for box in source.box.split((8, 256, source.shape[2])):
        progress.check()
        if (picked := hidden[box.traces]).any():
            truth = source.read(box)[picked].astype(np.float64)
            signal += float(np.sum(truth**2))
            error += float(np.sum((truth - filled.read(box)[picked]) ** 2))
    totals = {"hidden traces": float(hidden.sum())}
    if signal:
        totals["blind score in dB"] = min(10 * math.log10(signal / error), _CEILING) if error else _CEILING
    return totals


def _scramble(keys: np.ndarray) -> np.ndarray:
    """Multiplications carry each bit upward, and shifts bring it down again."""
    for _ in range(3):
        keys = (keys + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        keys = keys ^ keys >> np.uint64(29)
    return keys

"""The delay between two traces as it changes down them: the best path through their windowed correlations."""

import numpy as np

from seisloom.dsp.lanes import WIDTH, fma, get, maximum, put, splat, sqrt
from seisloom.jit import kernel
from seisloom.model import Cube, Progress

# Costs, in units of one window's correlation.
_DRIFT = 0.15  # of a change of one sample in the delay
_JUMP = 1.0  # of any larger change, as where a trace passes through a fault
_DELAY = 0.012  # of each sample of delay, so that among cycles that match alike the nearest wins


def match_traces(near: Cube, far: Cube, hop: int, window: Cube, longest: int, progress: Progress) -> tuple[Cube, Cube]:
    """How much later `far` is than `near`, up to `longest` samples, and their correlation at that delay.

    There is one of each for every run of `hop` samples, and `window` weighs such runs. The traces' RMS
    should be near 1, and a sample of 0 is missing.
    """
    inlines, crosslines, count = near.shape
    runs, delays = count // hop, 2 * longest + 3  # one more each way, to fit a parabola to a peak
    width = -(-delays // WIDTH) * WIDTH
    costs = np.full(width, 1e9, np.float32)
    costs[1 : delays - 1] = _DELAY * np.abs(np.arange(-longest, longest + 1))
    sums, scores = np.zeros((3, runs + len(window), width), np.float32), np.full((runs, width + 2), -1e9, np.float32)

    delay, likeness = np.zeros((2, inlines, crosslines, runs), np.float32)
    batch = max(2**20 // (runs * width), 1)
    for i in range(inlines):
        for j in range(0, crosslines, batch):
            progress.check()
            part = i, slice(j, j + batch)
            padded = np.zeros((len(far[part]), count + width), np.float32)
            padded[:, longest + 1 : longest + 1 + count] = far[part]
            panels = np.empty((len(padded), runs, width), np.float32)
            _correlate(np.array(near[part]), padded, hop, window, sums, panels)
            _follow(panels, costs, scores, delay[part], likeness[part])
    delay -= longest + 1
    return delay, likeness


@kernel
def _correlate(near: Cube, far: Cube, hop: int, window: Cube, sums: Cube, panels: Cube) -> None:
    """Normalised correlations as (trace, run, delay), over the samples that both traces have."""
    half = len(window) // 2
    for n in range(len(panels)):
        for delay in range(0, panels.shape[2], WIDTH):
            for run in range(panels.shape[1]):
                ab = aa = bb = splat(0)
                for k in range(run * hop, (run + 1) * hop):
                    a, b = near[n, k], get(far, (n, k + delay))
                    if a != 0:
                        ab, aa, bb = fma(a, b, ab), fma(a * a, abs(b) > 0, aa), fma(b, b, bb)
                put(sums, (0, run + half, delay), ab)
                put(sums, (1, run + half, delay), aa)
                put(sums, (2, run + half, delay), bb)
            for run in range(panels.shape[1]):
                # Where few samples overlap they match by chance, so the energies start a little above 0.
                ab, aa, bb = splat(0), splat(0.3), splat(0.3)
                for t in range(len(window)):
                    ab = fma(window[t], get(sums, (0, run + t, delay)), ab)
                    aa = fma(window[t], get(sums, (1, run + t, delay)), aa)
                    bb = fma(window[t], get(sums, (2, run + t, delay)), bb)
                put(panels, (n, run, delay), ab / sqrt(aa * bb))


@kernel
def _follow(panels: Cube, costs: Cube, scores: Cube, delay: Cube, likeness: Cube) -> None:
    """Dynamic programming. scores[run, d + 1] is that of the best path from the top to delay d, less the best's."""
    runs, width = panels.shape[1:]
    for n in range(len(panels)):
        for run in range(runs):
            for d in range(0, width, WIDTH):
                score = get(panels, (n, run, d)) - get(costs, d)
                if run:
                    drifted = maximum(get(scores, (run - 1, d)), get(scores, (run - 1, d + 2))) - _DRIFT
                    score += maximum(maximum(get(scores, (run - 1, d + 1)), drifted), -_JUMP)
                put(scores, (run, d + 1), score)
            top, leader = scores[run, 1], 0
            for d in range(width):
                if scores[run, d + 1] > top:
                    top, leader = scores[run, d + 1], d
            delay[n, run] = leader
            for d in range(0, width, WIDTH):
                put(scores, (run, d + 1), get(scores, (run, d + 1)) - top)

        path = int(delay[n, runs - 1])
        for run in range(runs - 1, -1, -1):
            best, chosen = -_JUMP, int(delay[n, run])
            for d in range(path - 1, path + 2):
                candidate = scores[run, d + 1] - _DRIFT * abs(d - path)
                if candidate > best:
                    best, chosen = candidate, d
            path = chosen
            before, peak, after = panels[n, run, path - 1], panels[n, run, path], panels[n, run, path + 1]
            offset = (after - before) / max(4 * peak - 2 * before - 2 * after, abs(after - before), 1e-3)
            delay[n, run], likeness[n, run] = path + offset, peak + (after - before) * offset / 4

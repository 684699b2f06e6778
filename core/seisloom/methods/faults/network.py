"""The fault networks, for cubes and for lines. `packaging/training` makes their weights."""

import functools
import io

import numpy as np

import seisloom_resources
from seisloom.methods.faults.convolution import RESIDUAL, SIZE, Convolution, Expansion, Filters, Layer, Samples
from seisloom.model import Box, Cube, Progress, Triple
from seisloom.model.box import triple

LARGE, EVERY = range(2)  # the outputs: large faults alone, and every fault

_LAG = 32  # inlines by which a level's way up trails its way down, at most


class Network:
    """A U-Net on cells of 2 x 2 x 2 voxels. Each level halves the cells again, and hands what it finds back up."""

    def __init__(self, weights: dict[str, Cube]) -> None:
        is_line = weights["first.weight"].ndim == 4
        self.halving: Triple = (1 if is_line else 2), 2, 2
        self._filters = {}
        for name in (key.removesuffix(".weight") for key in weights if key.endswith(".weight")):
            taps = weights[f"{name}.weight"][:, :, None] if is_line else weights[f"{name}.weight"]
            bias = weights.get(f"{name}.bias", np.zeros(len(taps), np.float32))
            if name.startswith(("up", "last")):  # one cell gives the channels of all the finer ones
                spread = np.moveaxis(taps, 1, -1).reshape(1, 1, 1, len(taps), -1)
                self._filters[name] = Filters.of(spread, np.tile(bias, taps[0, 0].size))
            else:
                stride = self.halving if name.startswith(("first", "down")) else (1, 1, 1)
                self._filters[name] = Filters.of(taps.transpose(2, 3, 4, 1, 0), bias, stride)
        self._levels = 1 + sum(name.startswith("down") for name in self._filters)
        self._coarsest = triple(each**self._levels for each in self.halving)

    @property
    def reach(self) -> Triple:
        """A filter of three cells looks one cell further, and a voxel may lie anywhere in the coarsest."""
        cells = sum(2 << int(name.split(".")[1]) for name in self._filters if name.startswith(("descent", "ascent")))
        return triple((side > 1) * (2 + cells + side - 1) for side in self._coarsest)

    def run(self, levelled: Cube, held: Box, wanted: Box, shape: Triple, output: int, progress: Progress) -> Cube:
        """The probability of one output in a box of a survey, from amplitudes in `held`, which covers the reach."""
        samples = Samples(levelled, held, Box.of(shape).coarser(self._coarsest).finer(self._coarsest).shape)
        cells = Convolution(Convolution(samples, self._filters["first"], SIZE), self._filters["mix"])
        logits = Expansion(Convolution(self._level(0, cells), self._filters["last"]), self.halving, 2)
        logits.open(wanted, 1)
        out = np.empty(wanted.shape, np.float32)
        for row, inline in enumerate(range(wanted.start[0], wanted.stop[0])):
            progress.report(row / wanted.shape[0])
            out[row] = _probability(logits.read(inline, wanted)[..., output])
        return out

    def _level(self, level: int, cells: Layer) -> Layer:
        cells = self._refined(cells, f"descent.{level}.")
        if level + 1 < self._levels:
            depth = min(_LAG >> level, cells.shape[0])
            coarse = self._level(level + 1, Convolution(cells, self._filters[f"down.{level}"], depth=depth))
            cells = Expansion(Convolution(coarse, self._filters[f"up.{level}"]), self.halving, cells.channels, cells)
        return self._refined(cells, f"ascent.{level}.")

    def _refined(self, cells: Layer, prefix: str) -> Layer:
        for name in sorted(name for name in self._filters if name.startswith(prefix)):
            cells = Convolution(cells, self._filters[name], RESIDUAL)
        return cells


@functools.cache
def network(is_line: bool) -> Network:
    with np.load(io.BytesIO(seisloom_resources.read_bytes(f"faults_{'line' if is_line else 'cube'}_1.npz"))) as file:
        return Network({name: each.astype(np.float32) for name, each in file.items()})


def _probability(logits: Cube) -> Cube:
    """The logistic function, with exp(x) as (1 + x / 1024)^1024, since a library's exp differs between processors."""
    odds: Cube = 1 + np.clip(logits, -20, 20) / np.float32(1024)
    for _ in range(10):
        odds *= odds
    probability: Cube = odds / (1 + odds)
    return probability

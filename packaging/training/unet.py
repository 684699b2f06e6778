"""The network in PyTorch. The product's `methods/faults/network.py` runs the same layers, and is tested against it.

It is a U-Net on cells of 2 x 2 x 2 voxels, or 2 x 2 on a line. The first layer has no bias and keeps only sizes, so
polarity cannot matter. There are two outputs: large faults, and every fault.
"""

from itertools import pairwise

import torch
from torch import Tensor, nn

# For each level, from fine to coarse: channels, and layers on the way down and on the way up.
CUBE = ((16, 1, 1), (32, 2, 2), (64, 3, 0))
LINE = ((32, 1, 1), (48, 2, 1), (64, 2, 1), (80, 3, 0))


class UNet(nn.Module):
    def __init__(self, is_line: bool) -> None:
        super().__init__()
        levels = LINE if is_line else CUBE
        conv, transposed = (nn.Conv2d, nn.ConvTranspose2d) if is_line else (nn.Conv3d, nn.ConvTranspose3d)
        widths = [width for width, _, _ in levels]
        self.first = conv(1, 2 * widths[0], 6, stride=2, padding=2, bias=False)
        self.mix = conv(2 * widths[0], widths[0], 1)
        self.descent = nn.ModuleList(
            nn.ModuleList(conv(width, width, 3, padding=1) for _ in range(count)) for width, count, _ in levels
        )
        self.ascent = nn.ModuleList(
            nn.ModuleList(conv(width, width, 3, padding=1) for _ in range(count)) for width, _, count in levels
        )
        self.down = nn.ModuleList(conv(fine, coarse, 2, stride=2) for fine, coarse in pairwise(widths))
        self.up = nn.ModuleList(transposed(coarse, fine, 2, stride=2) for fine, coarse in pairwise(widths))
        self.last = transposed(widths[0], 2, 2, stride=2)
        assert self.last.bias is not None
        nn.init.constant_(self.last.bias, -3)

    def forward(self, seismic: Tensor) -> Tensor:
        logits: Tensor = self.last(self._level(0, self.mix(self.first(seismic).abs())))
        return logits

    def _level(self, level: int, cells: Tensor) -> Tensor:
        for layer in self.descent[level].children():
            cells = cells + torch.relu(layer(cells))
        if level < len(self.down):
            cells = cells + self.up[level](self._level(level + 1, self.down[level](cells)))
        for layer in self.ascent[level].children():
            cells = cells + torch.relu(layer(cells))
        return cells

"""Trains the fault networks from seeds, one on each core: python packaging/bootstrap.py train [FOLDER]

Run again, it goes on from its last checkpoint. The weights are written to FOLDER, by default build/training.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import torch
from chance import Array, Shape
from levelling import levelled
from recording import example
from torch import Tensor
from unet import UNet

POOL = 120  # a step draws from this many of the latest examples
PLAIN_STEPS = 2000  # after which the examples get harder


@dataclass(frozen=True)
class Course:
    name: str
    shape: Shape  # of an example
    crop: Shape
    batch: int
    examples_per_step: float
    steps: int


COURSES = (
    Course("cube", (80, 80, 96), (56, 56, 72), 3, 0.25, 7500),
    Course("line", (1, 240, 176), (1, 160, 128), 8, 1.5, 8000),
)


@lru_cache(maxsize=5 * POOL)
def _example(course: Course, number: int) -> Array:
    is_hard = number > PLAIN_STEPS * course.examples_per_step
    seismic, labels = example(course.shape, is_hard, course.shape[0], number)
    return np.concatenate([levelled(seismic)[None], labels]).astype(np.float16)


def _batch(course: Course, step: int) -> tuple[Tensor, Tensor]:
    random = np.random.default_rng([course.batch, step])
    newest = int(step * course.examples_per_step) + 2 * course.batch
    crops = []
    for number in random.integers(max(0, newest - POOL * course.batch // 3), newest, course.batch):
        first = random.integers(0, np.subtract(course.shape, course.crop) + 1)
        crop = _example(course, int(number))[:, *map(slice, first, first + course.crop)]
        crop = np.flip(crop, tuple(axis for axis in (1, 2) if random.random() < 0.5))
        crops.append(crop[:, 0] if course.shape[0] == 1 else crop.swapaxes(1, 1 + random.integers(2)))
    both = torch.from_numpy(np.stack(crops).astype(np.float32))
    return both[:, :1], both[:, 1:]


def _loss(logits: Tensor, labels: Tensor) -> Tensor:
    """Cross-entropy, and the Dice loss, which keeps the few voxels on faults from being given up."""
    guess = torch.sigmoid(logits)
    axes = [0, *range(2, logits.ndim)]
    dice = (2 * (guess * labels).sum(axes) + 100) / ((guess**2 + labels**2).sum(axes) + 100)
    return 3 * torch.nn.functional.binary_cross_entropy_with_logits(logits, labels) + 1 - dice.mean()


class Muon(torch.optim.Optimizer):
    """Momentum whose every direction is given the same weight (Jordan et al. 2024). It needs fewer steps than Adam."""

    def __init__(self, kernels: Iterable[Tensor]) -> None:
        super().__init__(kernels, {"lr": 0.0})

    @torch.no_grad()
    def descend(self, rate: float) -> None:
        for kernel in self.param_groups[0]["params"]:
            momentum = self.state[kernel].setdefault("momentum", torch.zeros_like(kernel))
            momentum.lerp_(kernel.grad, 0.07)
            matrix = kernel.grad.lerp(momentum, 0.93).reshape(len(kernel), -1)
            matrix = matrix / (matrix.norm() + 1e-12)
            for _ in range(5):  # Newton-Schulz steps towards the nearest orthogonal matrix
                square = matrix @ matrix.T
                matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
            kernel.mul_(1 - 0.03 * rate).sub_(matrix.reshape(kernel.shape), alpha=rate)


def train(course: Course, folder: Path) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    is_line = course.shape[0] == 1
    network = UNet(is_line)
    network.to(memory_format=torch.channels_last if is_line else torch.channels_last_3d)
    inner = {name: each for name, each in network.named_parameters() if each.ndim > 1 and "last" not in name}
    muon = Muon(inner.values())
    adam = torch.optim.Adam(each for name, each in network.named_parameters() if name not in inner)
    parts: list[Any] = [network, muon, adam]
    checkpoint, done = folder / f"{course.name}.checkpoint", 0
    if checkpoint.exists():
        done, *states = torch.load(checkpoint)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
    losses = []
    for step in range(done + 1, course.steps + 1):
        pace = min(step / 50, 1, 0.02 + (1 - step / course.steps) / 0.7)
        seismic, labels = _batch(course, step)
        network.zero_grad()
        loss = _loss(network(seismic), labels)
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        adam.param_groups[0]["lr"] = 0.003 * pace
        adam.step()
        muon.descend(0.012 * pace)
        losses.append(loss.item())
        if step % 200 == 0 or step == course.steps:
            print(f"{course.name}: step {step} of {course.steps}, loss {np.mean(losses[-200:]):.3f}", flush=True)
            torch.save([step, *(part.state_dict() for part in parts)], checkpoint.with_suffix(".new"))
            checkpoint.with_suffix(".new").replace(checkpoint)
            weights = {name: each.contiguous().half().numpy() for name, each in network.state_dict().items()}
            np.savez(folder / f"faults_{course.name}.npz", **weights)


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    with get_context("spawn").Pool(len(COURSES)) as cores:
        cores.starmap(train, [(course, target) for course in COURSES])

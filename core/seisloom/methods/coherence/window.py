"""The sliding window that semblance and eigenstructure share."""

from seisloom.declaration import PER_AXIS, Parameters, parameter
from seisloom.jit import inlined
from seisloom.model import Cube, Mask, Quantity, Triple

COHERENCE = Quantity("coherence", "coherence", range=(0, 1))


class Window(Parameters):
    window: Triple = parameter(
        (3, 3, 9),
        "Size of the window around each sample. A larger one is less noisy, and less sharp.",
        unit=PER_AXIS,
        low=1,
        high=(15, 15, 201),
        odd=True,
        fits=True,
    )
    steer: bool = parameter(False, "Tilt the window to follow the beds, so that dip alone lowers no coherence.")

    @property
    def half(self) -> Triple:
        return self.window[0] // 2, self.window[1] // 2, self.window[2] // 2


@inlined
def window_at(cube: Cube, corner: Triple, half: Triple, a: int, b: int) -> tuple[Triple, Triple]:
    """The first voxel and the size of the window at the top of output trace (a, b), cut to the cube's traces."""
    i, j = max(corner[0] + a - half[0], 0), max(corner[1] + b - half[1], 0)
    rows, columns = min(corner[0] + a + half[0] + 1, cube.shape[0]), min(corner[1] + b + half[1] + 1, cube.shape[1])
    return (i, j, corner[2] - half[2]), (rows - i, columns - j, 2 * half[2] + 1)


@inlined
def count_live(live: Mask, first: Triple, size: Triple) -> int:
    count = 0
    for i in range(first[0], first[0] + size[0]):
        for j in range(first[1], first[1] + size[1]):
            count += live[i, j]
    return count

"""Reading a whole volume a little at a time, for what a method must know before or after its tiles."""

from collections.abc import Iterator

from seisloom.model import Box, Progress, Volume

_SIDE = 32  # traces
_VOXELS = 2**20


def boxes_of(volume: Volume, progress: Progress) -> Iterator[Box]:
    """Boxes of whole traces that cover a volume. They depend on its shape alone, so sums over them have one order."""
    inlines, _, samples = volume.shape
    columns = _SIDE * max(_VOXELS // (min(inlines, _SIDE) * _SIDE * samples), 1)
    boxes = list(volume.box.split((_SIDE, columns, samples)))
    for done, box in enumerate(boxes):
        progress.report(done / len(boxes))
        yield box

"""The crests of a fault map."""

from seisloom.dsp.lanes import WIDTH, load, store, where
from seisloom.dsp.smoothing import smooth, triangle
from seisloom.jit import kernel
from seisloom.model import Box, Cube, Triple

REACH = (3, 3, 2)


def thin(values: Cube, box: Box, out: Cube) -> Cube:
    """In a box of the values, those on a crest one trace wide, and else 0."""
    _thin(values, smooth(values, (triangle(1), triangle(1), triangle(2))), box.start, out)
    return out


@kernel
def _thin(values: Cube, steady: Cube, corner: Triple, out: Cube) -> None:
    """A crest is crossed along the grid axis on which the map bends down more sharply."""
    rows, columns = values.shape[0] - 1, values.shape[1] - 1
    for a in range(out.shape[0]):
        for b in range(out.shape[1]):
            i, j = corner[0] + a, corner[1] + b
            for c in range(0, out.shape[2], WIDTH):
                k = corner[2] + c
                here = load(steady, (i, j, k))
                inline = load(steady, (max(i - 2, 0), j, k)) + load(steady, (min(i + 2, rows), j, k))
                crossline = load(steady, (i, max(j - 2, 0), k)) + load(steady, (i, min(j + 2, columns), k))
                on_inline = (here > load(steady, (max(i - 1, 0), j, k))) * (
                    here >= load(steady, (min(i + 1, rows), j, k))
                )
                on_crossline = (here > load(steady, (i, max(j - 1, 0), k))) * (
                    here >= load(steady, (i, min(j + 1, columns), k))
                )
                store(out, (a, b, c), load(values, (i, j, k)) * where(inline < crossline, on_inline, on_crossline))

"""The slopes of events that cross."""

from dataclasses import replace
from functools import partial

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.blocks import blend_blocks
from seisloom.methods.dip.pwd_dip import SLOPE_OUTPUTS
from seisloom.methods.separation.crossing import Block, Crossing, two_slopes
from seisloom.model import Box, Cube, Progress


@method(
    "pwd-two-dips",
    summary="The slopes of two events that cross, where pwd-dip would give only their mean.",
    citation="Fomel 2002, Applications of plane-wave destruction filters",
    outputs=[replace(each, name=f"{event}_{each.name}") for event in ("signal", "noise") for each in SLOPE_OUTPUTS],
    shape=Local(lambda p: p.reach, work_arrays=14),
)
def pwd_two_dips(tile: Tile, p: Crossing) -> tuple[Cube, ...]:
    """Samples per trace, and positive where an event gets later as the line number grows. The signal is the flatter
    event, or the one nearer to `signal_slope` if that is given. Of two that are equally steep, it is the one that
    gets later as the line numbers grow.

    In a block with only one event, both have its slope. The same goes for events whose slopes differ by less than 0.1,
    and for two that are buried in random noise: see `threshold`. It follows slopes up to about 3. For a
    single event, `pwd-dip` is sharper and much faster.
    """

    solved: dict[Box, list[Cube]] = {}

    def slope_in(output: int, box: Box, progress: Progress) -> Cube:
        if box not in solved:
            events = two_slopes(Block.of(tile, box, progress), p)
            solved[box] = [*events[0], *events[-1]]
        return solved[box][output]

    # The first output does the work, and the others only blend.
    tiles, live = [tile, *[replace(tile, progress=tile.progress.muted())] * 3], tile.live[tile.core.traces]
    return tuple(blend_blocks(each, p.block, live, partial(slope_in, n)) for n, each in enumerate(tiles))

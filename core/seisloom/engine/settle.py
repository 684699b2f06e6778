"""Computing a volume once, for a method that reads it many times or in small boxes."""

import numpy as np

from seisloom.engine.producer import Producer
from seisloom.engine.resources import Resources
from seisloom.engine.run import in_memory, stream
from seisloom.io.scratch import Scratch
from seisloom.model import Box, Cube, Progress, Volume


def settle(producer: Producer, resources: Resources, progress: Progress, on_disk: bool = False) -> list[Volume]:
    """Each output, in memory if all fit in half the budget, and else in a file that goes when its volume does."""
    if not on_disk and 8 * sum(volume.box.size for volume in producer.outputs) <= resources.memory:
        return in_memory(producer, resources, progress)
    spilled = [_Spilled(volume) for volume in producer.outputs]
    stream(producer, [each.samples for each in spilled], resources, progress)
    return list(spilled)


class _Spilled(Volume):
    def __init__(self, origin: Volume) -> None:
        super().__init__(origin.survey, origin.name, origin.quantity)
        self.copy_of(origin)
        self.samples = Scratch(origin.shape, np.float32, room=0)

    def read(self, box: Box) -> Cube:
        return self.samples.read(box)

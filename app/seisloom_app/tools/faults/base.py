"""What the fault tools share: finding the fault or the node under the mouse."""

import numpy as np

from seisloom.display.kinds.faults import FaultsDrawing, has_nodes
from seisloom.display.lines import on_cut
from seisloom.model import Fault, Faults
from seisloom_app.state.layer import Layer
from seisloom_app.tools.tool import REACH, Spot, Tool


def fault_at(layer: Layer | None, spot: Spot) -> Fault | None:
    if not (layer and isinstance(layer.drawing, FaultsDrawing)):
        return None
    found = layer.drawing.nearest(spot.cut, layer.look, spot.place, spot.pixel)
    return found[0] if found and found[1] <= REACH else None


def vertex_near(fault: Fault, spot: Spot) -> list[float]:
    """The point by which an edit names the fault."""
    misses = np.square(spot.cut.survey.positions(fault.vertices) - spot.position).sum(axis=1)
    return list(fault.vertices[misses.argmin()].tolist())


def node_at(fault: Fault | None, spot: Spot) -> list[float] | None:
    if not (fault and has_nodes(fault)):
        return None
    misses = np.hypot(*((on_cut(fault.vertices, spot.cut, keep_others=True) - spot.place) / spot.pixel).T)
    return fault.vertices[np.nanargmin(misses)].tolist() if (misses <= REACH).any() else None


class FaultTool(Tool):
    group, kind = "faults", Faults.kind

    def fault_at(self, spot: Spot) -> Fault | None:
        """In any ticked layer, to which edits then go."""
        others = [each for each in self.scene.features() if each.kind == self.kind]
        for layer in sorted(others, key=lambda each: each is not self.target):
            if fault := fault_at(layer, spot):
                self.editor.choose(layer)
                return fault
        return None

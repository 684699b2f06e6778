"""Coherence from the structure tensor's two largest eigenvalues: (first - second) / (first + second)."""

from seisloom.declaration import Local, Tile, method
from seisloom.dsp.structure_tensor import analyse_tensor
from seisloom.methods.coherence.window import COHERENCE
from seisloom.methods.dip.tensor_window import CITATION, TensorWindow
from seisloom.model import Cube


@method(
    "tensor-coherence",
    summary="Coherence as the agreement of the gradients in a window. Blind to dip, and smooth in noise.",
    citation=CITATION,
    outputs=[COHERENCE],
    shape=Local(lambda p: p.reach),
)
def tensor_coherence(tile: Tile, p: TensorWindow) -> Cube:
    """1 where all gradients in the window are parallel, as on plane beds of any dip, and 0 where no direction leads.

    It draws faults wider than semblance does, and tight folds lower it too. A silent window counts as unbroken.
    """
    out = tile.empty()
    analyse_tensor(tile.data, tile.live, tile.core, p.sigma, p.smoothing, [out], tile.progress)
    return out

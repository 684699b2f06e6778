"""Slopes from the structure tensor, whose first eigenvector is normal to the beds."""

from seisloom.declaration import Local, Tile, method
from seisloom.dsp.structure_tensor import analyse_tensor
from seisloom.methods.dip.pwd_dip import SLOPE_OUTPUTS
from seisloom.methods.dip.tensor_window import CITATION, TensorWindow
from seisloom.model import Cube


@method(
    "tensor-dip",
    summary="The slopes of the beds, from the gradient structure tensor. Faster than pwd-dip, and more local.",
    citation=CITATION,
    outputs=SLOPE_OUTPUTS,
    shape=Local(lambda p: p.reach),
)
def tensor_dip(tile: Tile, p: TensorWindow) -> tuple[Cube, Cube]:
    """Samples per trace, at each trace's centre, and positive where a bed gets later as the line number grows.

    It is noisier than pwd-dip, and fails sooner on steep beds, which the gradient's filter smooths away. At a fault
    it may give the dip of the fault itself; no slope exceeds 5. A silent window has a slope of 0.
    """
    slopes = tile.empty(), tile.empty()
    analyse_tensor(tile.data, tile.live, tile.core, p.sigma, p.smoothing, slopes, tile.progress)
    return slopes

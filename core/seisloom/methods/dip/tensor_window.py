"""The parameters that the structure tensor's methods share."""

from seisloom.declaration import PER_AXIS, Parameters, parameter
from seisloom.dsp.structure_tensor import tensor_reach
from seisloom.model import Triple

CITATION = "Bakker 2002, Image structure analysis for seismic interpretation"


class TensorWindow(Parameters):
    sigma: float = parameter(
        1.0, "Standard deviation of the Gaussian whose derivative is the gradient.", unit="voxels", low=0.5, high=5
    )
    smoothing: tuple[float, float, float] = parameter(
        (1.5, 1.5, 3.0),
        "Standard deviation of the Gaussian window that averages the tensor. A larger one is less noisy, and less "
        "sharp.",
        unit=PER_AXIS,
        low=(0, 0, 0.5),
        high=(10, 10, 30),
    )

    @property
    def reach(self) -> Triple:
        return tensor_reach(self.sigma, self.smoothing)

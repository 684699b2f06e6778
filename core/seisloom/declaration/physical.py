"""From samples and traces to metres."""

import numpy as np
from numpy.typing import NDArray

from seisloom.declaration.parameters import Parameters, parameter
from seisloom.model.survey import BIN_SIZE, VELOCITY, Survey


class Physical(Parameters):
    velocity: float = parameter(
        VELOCITY, "Turns two-way time into depth. Depth data ignore it.", unit="m/s", low=100, high=10_000
    )
    bin_size: float = parameter(
        BIN_SIZE, "Distance between traces, for a survey that has no coordinates.", unit="m", low=0.001, high=10_000
    )

    def sample_height(self, survey: Survey) -> float:
        return survey.sample_height(self.velocity, self.bin_size)

    def traces_per_metre(self, survey: Survey) -> NDArray[np.float64]:
        """Turns derivatives across inlines and crosslines into derivatives to the east and to the north."""
        return np.asarray(np.linalg.pinv(survey.bins_in_metres(self.bin_size)), np.float64)

"""How far each pick of a horizon can be trusted."""

from seisloom.declaration import Input, Job, Parameters, feature_method
from seisloom.model import Horizon, HorizonMap, InputError


@feature_method(
    "confidence-map",
    summary="A map of how well each tracked pick matched the event. Look there first for wrong picks.",
    citation="Chopra and Marfurt 2014, Autotracking horizons in seismic records",
    inputs=[Input("horizon", "A tracked horizon.", kind=Horizon.kind)],
)
def confidence_map(job: Job, p: Parameters) -> HorizonMap:
    """It is 1 for a perfect match and for a pick that was drawn, and 0 where a gap was filled."""
    horizon = job.features["horizon"]
    if not (isinstance(horizon, Horizon) and (confidence := horizon.confidence)):
        raise InputError(
            f"{horizon.name}: has no confidence, which a file does not keep. Give one that is tracked here."
        )
    return confidence

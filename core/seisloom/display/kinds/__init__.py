"""How each kind of feature is drawn."""

from seisloom.display.kinds import faults, horizon

__all__ = ["faults", "horizon"]

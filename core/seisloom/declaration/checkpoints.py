"""What a step's edits gave part of the way through, so that one more edit, or one fewer, is quick."""

from seisloom.model import Feature

_RECENT = 8

Edits = tuple[str, ...]


class Checkpoints:
    """Holds the last few, and ever fewer of those before them. Any thread may use it."""

    def __init__(self) -> None:
        self._held: dict[int, tuple[Edits, Feature]] = {}

    def latest(self, edits: Edits) -> tuple[int, Feature] | None:
        """How many of these edits the furthest checkpoint covers, and its feature."""
        for count, (made, feature) in sorted(self._held.items(), key=lambda each: -each[0]):
            if made == edits[:count]:
                return count, feature
        return None

    def keep(self, edits: Edits, feature: Feature) -> None:
        now = len(edits)
        held = {count: each for count, each in self._held.items() if _is_kept(count, abs(now - count))}
        self._held = held | {now: (edits, feature)}


def _is_kept(count: int, age: int) -> bool:
    return age < _RECENT or count % (1 << (age.bit_length() - 1)) == 0

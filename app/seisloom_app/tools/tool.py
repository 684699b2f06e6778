"""What all mouse tools share. They work alike on sections, on the map and in 3-D."""

from dataclasses import dataclass
from typing import ClassVar

from seisloom.display import Cut
from seisloom.model import Triple
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session


@dataclass(frozen=True)
class Spot:
    """Where the mouse is: a voxel of the cut under it."""

    cut: Cut
    position: Triple
    pick: list[float] | None = None  # the marked pick that it is on

    @property
    def labels(self) -> list[float]:
        """Inline, crossline, and time or depth."""
        return [float(f"{label:.10g}") for label in self.cut.survey.labels(self.position)]


class Tool:
    """`begin`, then any clicks and drags, then `end`. The Interpret menu lists each tool that has a `key`."""

    name: ClassVar[str] = ""
    key: ClassVar[str] = ""
    icon: ClassVar[str] = ""
    tooltip: ClassVar[str] = ""
    another: ClassVar[str] = ""  # the text of the button for `start_another`
    drags: ClassVar[bool] = False  # else a drag pans or orbits, as ever

    def __init__(self, session: Session, runner: Runner) -> None:
        self.session, self.scene, self.runner = session, session.scene, runner

    @property
    def hint(self) -> str:
        """What a click would do now."""
        return self.tooltip

    def begin(self) -> None: ...

    def click(self, spot: Spot) -> None: ...

    def double_click(self, spot: Spot) -> None:
        """Its first half has come as a click already."""

    def drag(self, spot: Spot) -> None:
        """For each place on the way, from the first."""

    def drop(self, spot: Spot) -> None:
        """The last place of a drag."""

    def start_another(self) -> None: ...

    def end(self) -> None: ...

    def finish(self) -> None:
        """Give the mouse back."""
        self.scene.set_marks(tool=None)

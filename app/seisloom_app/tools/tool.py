"""What all mouse tools share. They work alike on sections, on the map and in 3-D."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from seisloom.declaration import Parameter
from seisloom.display import Cut
from seisloom.display.lines import Lines, Path
from seisloom.model import Triple
from seisloom_app.state.editor import Editor, edit_kind
from seisloom_app.state.layer import Layer
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.state.sketch import SKETCH_COLOR, Sketch

REACH = 7  # pixels, within which the mouse is on a line or a node


@dataclass(frozen=True)
class Spot:
    """Where the mouse is: a voxel of the cut under it, and its `place` in the cut's labels, across and down."""

    cut: Cut
    position: Triple
    place: Path
    pixel: Path  # the size of one, in those labels

    @staticmethod
    def at(cut: Cut, column: int, row: int) -> "Spot":
        across, down = cut.axes
        place = np.array([across.label(column), down.label(row)], float)
        return Spot(cut, cut.position(column, row), place, np.array([across.step, down.step]) / 3)

    @property
    def labels(self) -> list[float]:
        """Inline, crossline, and time or depth."""
        return [float(f"{label:.10g}") for label in self.cut.survey.labels(self.position)]

    @property
    def point(self) -> list[float]:
        """Like `labels`, but on a section it lies between the samples."""
        axis = self.cut.survey.axes[2]
        z = axis.label(round(min(max(axis.position(self.place[1]), 0), axis.count - 1), 1))
        return self.labels if self.cut.is_map else [*self.labels[:2], float(f"{z:.10g}")]


class Tool:
    """`begin`, then any clicks and drags, then `end`.

    The Interpret menu lists each tool that has a `key`. Those of one `group` share a strip of buttons over the views.
    """

    name: ClassVar[str] = ""
    key: ClassVar[str] = ""
    icon: ClassVar[str] = ""
    tooltip: ClassVar[str] = ""
    group: ClassVar[str] = ""
    button: ClassVar[str] = ""  # its text in the strip
    drags: ClassVar[bool] = False  # else a drag pans or orbits, as ever
    kind: ClassVar[str] = ""  # of the features that it edits
    verb: ClassVar[str] = ""  # of the edit whose options it offers

    def __init__(self, session: Session, runner: Runner, editor: Editor) -> None:
        self.session, self.scene, self.runner, self.editor = session, session.scene, runner, editor
        self.values: dict[str, Any] = {}  # of its options

    @property
    def hint(self) -> str:
        """What a click would do now."""
        return self.tooltip

    @property
    def options(self) -> Mapping[str, Parameter]:
        return edit_kind(self.kind, self.verb).options() if self.verb else {}

    @property
    def buttons(self) -> Mapping[str, Callable[[], object]]:
        """More of them for the strip, by their text."""
        return {}

    @property
    def target(self) -> Layer | None:
        return self.editor.target(self.kind)

    def begin(self) -> None: ...

    def click(self, spot: Spot) -> None: ...

    def double_click(self, spot: Spot) -> None:
        """Its first half has come as a click already."""

    def takes_drag(self, start: Spot) -> bool:
        return self.drags

    def drag(self, spot: Spot) -> None:
        """For each place on the way, from the first."""

    def drop(self, spot: Spot) -> None:
        """The last place of a drag."""

    def end(self) -> None: ...

    def finish(self) -> None:
        """Give the mouse back."""
        self.scene.set_marks(tool=None)

    def edit(self, verb: str, *places: Any, inputs: Mapping[str, str] | None = None, **options: Any) -> None:
        self.editor.apply(self.kind, edit_kind(self.kind, verb).line(*places, **self.values | options), inputs)

    def warn(self, text: str) -> None:
        self.session.messages.post("warning", text)

    def sketch(self, *spots: Spot, **looks: Any) -> None:
        """Show a line through some spots of one cut."""
        self.scene.set_sketch(
            Sketch(spots[0].cut, Lines(np.array([each.place for each in spots]), SKETCH_COLOR, **looks))
        )


class Stroke(Tool):
    """A tool that gathers the spots of a drag. A click is a stroke of one."""

    drags = True

    def begin(self) -> None:
        self.spots: list[Spot] = []

    def click(self, spot: Spot) -> None:
        self.stroked([spot])

    def drag(self, spot: Spot) -> None:
        if not self.spots or (spot.cut == self.spots[0].cut and spot.position != self.spots[-1].position):
            self.spots.append(spot)
            self.show(self.spots)

    def drop(self, spot: Spot) -> None:
        self.drag(spot)
        spots, self.spots = self.spots, []
        self.scene.set_sketch()
        self.stroked(spots)

    def show(self, spots: list[Spot]) -> None:
        self.sketch(*spots)

    def stroked(self, spots: list[Spot]) -> None:
        raise NotImplementedError

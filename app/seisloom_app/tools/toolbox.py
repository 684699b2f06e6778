"""Hands the mouse to the tool that the scene names."""

from PySide6.QtCore import QObject

from seisloom_app.state.editor import Editor
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.tools.closure import ClosureTool
from seisloom_app.tools.cursor import CursorTool
from seisloom_app.tools.faults.cutting import SplitTool, TrimTool
from seisloom_app.tools.faults.extracting import ExtractTool
from seisloom_app.tools.faults.sticks import RemoveTool, StickTool
from seisloom_app.tools.fence import FenceTool
from seisloom_app.tools.horizon.area import AreaTool
from seisloom_app.tools.horizon.drawing import DrawTool, GuideTool
from seisloom_app.tools.horizon.erasing import EraseTool
from seisloom_app.tools.horizon.tracking import TrackTool, UnpickTool
from seisloom_app.tools.notes import NoteTool, WipeTool
from seisloom_app.tools.ruler import RulerTool
from seisloom_app.tools.spectrum import SpectrumTool
from seisloom_app.tools.tool import Spot, Tool

TOOLS: list[type[Tool]] = [
    CursorTool,
    *(TrackTool, GuideTool, DrawTool, EraseTool, UnpickTool, AreaTool),
    *(StickTool, ExtractTool, SplitTool, TrimTool, RemoveTool),
    *(FenceTool, RulerTool, SpectrumTool, ClosureTool, NoteTool, WipeTool),
]


class Toolbox(QObject):
    def __init__(self, session: Session, runner: Runner, editor: Editor) -> None:
        super().__init__(session)
        self._session, self._scene = session, (scene := session.scene)
        self.tools = {each.name: each(session, runner, editor) for each in TOOLS}
        self.current = self.tools[CursorTool.name]
        scene.takes_drag = lambda spot: self.current.takes_drag(spot)
        scene.marks_changed.connect(self._switch)
        scene.survey_changed.connect(self.stop)
        scene.pointed.connect(self._point)

    def stop(self) -> None:
        self.current.finish()

    @property
    def group(self) -> list[Tool]:
        """The tools that share a strip with the one in use."""
        return [each for each in self.tools.values() if each.group and each.group == self.current.group]

    def is_in_use(self, name: str) -> bool:
        """A tool stands for its group, unless the one in use has a key of its own."""
        return self.tools[name] is self.current or (self.tools[name] in self.group and not self.current.key)

    def _switch(self) -> None:
        old, self.current = self.current, self.tools[self._scene.tool or CursorTool.name]
        if old is not self.current:
            old.end()
            self.current.begin()
            self._scene.set_sketch()
            self._scene.set_marks(
                tool_kind=self.current.kind, area=self._scene.area * (old.group == self.current.group)
            )

    def _point(self, gesture: str, spot: Spot | None) -> None:
        if spot:
            getattr(self.current, gesture)(spot)
        elif self._scene.tool:
            self._session.messages.post("warning", "That is outside the survey. Click on the seismic, or on the map.")

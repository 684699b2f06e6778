"""Hands the mouse to the tool that the scene names."""

from PySide6.QtCore import QObject

from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.tools.cursor import CursorTool
from seisloom_app.tools.fence import FenceTool
from seisloom_app.tools.picking import PickingTool
from seisloom_app.tools.seeds import SeedTool
from seisloom_app.tools.sticks import StickTool
from seisloom_app.tools.tool import Spot, Tool

TOOLS: list[type[Tool]] = [CursorTool, SeedTool, StickTool, FenceTool]


class Toolbox(QObject):
    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__(session)
        self._scene = scene = session.scene
        self.tools = {each.name: each(session, runner) for each in TOOLS}
        self.current = self.tools[CursorTool.name]
        scene.marks_changed.connect(self._switch)
        scene.survey_changed.connect(self.stop)
        scene.pointed.connect(self._point)

    def stop(self) -> None:
        self.current.finish()

    def feeding(self, method: str) -> PickingTool | None:
        return next((t for t in self.tools.values() if isinstance(t, PickingTool) and t.method == method), None)

    def _switch(self) -> None:
        old, self.current = self.current, self.tools[self._scene.tool or CursorTool.name]
        if old is not self.current:
            self._scene.tool_drags = self.current.drags
            old.end()
            self.current.begin()

    def _point(self, gesture: str, spot: Spot) -> None:
        getattr(self.current, gesture)(spot)

"""Saves or copies a view as an annotated image."""

import io
from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from seisloom.display import Plane, Style
from seisloom.display.fence import Fence
from seisloom.display.map_volume import Along
from seisloom.display.panel import Panel
from seisloom.project import Figure
from seisloom_app.state.overlays import overlays_of
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.views.pane import Pane
from seisloom_app.window.files import Files

_IMAGES = "Images (*.png *.pdf *.svg *.jpg)"


class Figures:
    def __init__(self, session: Session, runner: Runner, files: Files) -> None:
        self._session, self._runner, self._files = session, runner, files

    def make(self, pane: Pane, to_file: bool) -> None:
        panels = pane.panels()
        if not panels:
            self._session.messages.post("warning", "This view has nothing to draw yet.")
        elif to_file:
            name = (panels[0].cut.title if panels[0].cut else "view").partition(" from")[0].lower().replace(" ", "_")
            self._files.choose("Save the image", _IMAGES, lambda path: self._save(panels, path), f"{name}.png")
        else:
            self._session.short_jobs.submit(lambda _: _render(panels), self._copied)

    def _copied(self, image: QImage) -> None:
        QApplication.clipboard().setImage(image)
        self._session.messages.post("done", "Copied the image.")

    def _save(self, panels: list[Panel], path: Path) -> None:
        """A flat view of stored volumes joins the project, and is rebuilt with it. Others are only pictures."""
        session = self._session
        if record := self._record(panels, path):
            layers = [session.scene.layers[reference] for reference in record.volumes]
            hidden = {each.reference: tuple(sorted(each.hidden)) for each in layers if each.hidden_parts}
            return self._runner.write(record.but(hidden=hidden))

        def draw(path: Path) -> None:
            from seisloom.display.figure import make_figure, save_figure

            save_figure(make_figure(panels), path)

        self._write(draw, path)

    def save_diagram(self, name: str, draw: Callable[[Path], None]) -> None:
        self._files.choose("Save the image", _IMAGES, lambda path: self._write(draw, path), name)

    def _write(self, draw: Callable[[Path], None], path: Path) -> None:
        session, project = self._session, self._session.project

        def work(_: object) -> None:
            project.check_export(path)
            draw(path)

        session.short_jobs.submit(work, lambda _: session.messages.post("done", f"Wrote {path}."))

    def _record(self, panels: list[Panel], path: Path) -> Figure | None:
        cut, layers = panels[0].cut, self._session.scene.layers.values()
        overlays = overlays_of(self._session.scene) if panels[0].lines else []
        if any(each.look.is_outdated or each.look.chosen for each in overlays):
            return None
        lines: dict[str, Style | None] = {each.layer.reference: None for each in overlays}
        if isinstance(cut, Along):
            mapped = self._session.scene.mapped
            if not mapped or mapped.is_outdated:
                return None
            others = {each.layer.reference: None for each in overlays if each.drawing.map is None}
            return Figure(path=path, panels=({mapped.reference: mapped.style, **others},), zoom=panels[0].zoom)
        stored = {layer.name: layer for layer in layers if not layer.lazy and layer.volume is not None}
        for panel in panels:
            lowest = stored.get(panel.layers[0].name) if panel.layers else None
            is_framed = cut and lowest and lowest.volume is not None and lowest.volume.survey == cut.survey
            if not (is_framed and all(each.name in stored for each in panel.layers)):
                return None
        styles: tuple[dict[str, Style | None], ...] = tuple(
            {stored[each.name].reference: each.style for each in panel.layers} | lines for panel in panels
        )
        figure = Figure(path=path, panels=styles, zoom=panels[0].zoom)
        if isinstance(cut, Plane):
            label = cut.survey.axes[cut.axis].label(cut.index)
            return figure.but(at=tuple(float(label) if axis == cut.axis else None for axis in range(3)))
        assert isinstance(cut, Fence)
        return figure.but(fence=tuple((float(inline), float(crossline)) for inline, crossline in cut.bends))


def _render(panels: list[Panel]) -> QImage:
    from seisloom.display.figure import make_figure
    from seisloom.display.fonts import cover_letters

    picture, figure = io.BytesIO(), make_figure(panels)
    cover_letters(figure)
    figure.savefig(picture, format="png", dpi=150)
    return QImage.fromData(picture.getvalue())

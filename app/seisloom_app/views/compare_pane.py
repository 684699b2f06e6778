"""Two to four layers on one slice: side by side with linked zoom, or under a wipe."""

import dataclasses
import functools

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QGraphicsItem, QGraphicsRectItem, QGridLayout

from seisloom.display import Cut
from seisloom.display.panel import Panel
from seisloom.display.slices import axis_label
from seisloom.display.style import CHANNELS
from seisloom.project.recipe import owner
from seisloom_app.state.layer import PREVIEW, Layer
from seisloom_app.state.session import Session
from seisloom_app.state.slicer import Feed
from seisloom_app.views.canvas import Canvas
from seisloom_app.views.feature_marks import FeatureMarks
from seisloom_app.views.pane import Pane, Stepper
from seisloom_app.views.picture_item import PictureItem, frame_of
from seisloom_app.views.plot import pen
from seisloom_app.views.wiggles import Wiggles
from seisloom_app.widgets.color_bar import ColorBar
from seisloom_app.widgets.parts import combo, holder, refill, row

WIPE = 1
_LAYOUTS: dict[str, object] = {"Two": 2, "Three": 3, "Four": 4, "Wipe": WIPE}


class ComparePane(Pane):
    def __init__(self, session: Session) -> None:
        stepper = Stepper(session.scene, 2)
        super().__init__("Compare", stepper)
        self._scene, self._slicer, self.stepper = session.scene, session.slicer, stepper
        self.axis, self.arrangement = combo(), combo(_LAYOUTS)
        self.header.insertSpacing(1, 10)
        self.header.insertLayout(2, row(self.arrangement, self.axis))
        self.axis.setMinimumContentsLength(9)
        self.maximise.hide()
        stepper.bind_keys(self)

        self._session = session
        self.choosers, self.bars = [combo() for _ in range(4)], [ColorBar() for _ in range(4)]
        self._captions = [holder(row(*pair, spacing=0)) for pair in zip(self.choosers, self.bars, strict=True)]
        self.canvases = [
            Canvas(self._scene, self._slicer, self._cut, functools.partial(self._layers, n)) for n in range(4)
        ]
        self._grid = QGridLayout()
        self._grid.setContentsMargins(4, 4, 0, 0)
        self._grid.setSpacing(2)
        self.body.addLayout(self._grid, 1)
        for chooser, canvas in zip(self.choosers, self.canvases, strict=True):
            chooser.currentIndexChanged.connect(self._slicer.refresh)
            chooser.activated.connect(functools.partial(self._select, chooser))
            canvas.box.sigRangeChangedManually.connect(functools.partial(self._follow, canvas))
            canvas.drawn.connect(self._show_bars)
            canvas.pointer.menu_requested.connect(self.ask_for_menu)
            Wiggles(canvas)
            FeatureMarks(canvas)

        # The wipe is the second layer's picture, clipped, over the first canvas.
        self._wiped = Feed(
            self._slicer,
            lambda: self._scene.hung(self._cut()) if self._is_wipe else None,
            functools.partial(self._layers, 1),
        )
        self._clip = QGraphicsRectItem()
        self._clip.setPen(Qt.PenStyle.NoPen)
        self._clip.setFlag(QGraphicsItem.GraphicsItemFlag.ItemClipsChildrenToShape)
        self._over = PictureItem()
        self._over.setParentItem(self._clip)
        self.divider = pg.InfiniteLine(movable=True, pen=pen("#f5c542", width=3), hoverPen=pen("#f5c542", width=5))
        self.divider.addMarker("<|>", 0.5, 16)
        self.divider.setZValue(30)
        for item in (self._clip, self.divider):
            self.canvases[0].box.addItem(item, ignoreBounds=True)
        self._wiped.ready.connect(self._draw_wipe)
        self._wiped.ready.connect(self._show_bars)
        self.divider.sigPositionChanged.connect(self._clip_wipe)

        self.arrangement.currentIndexChanged.connect(self._arrange)
        self.axis.currentIndexChanged.connect(self._turn)
        self._scene.survey_changed.connect(self._offer_axes)
        self._scene.layers_changed.connect(self._offer_layers)
        self._offer_axes()
        self._arrange()

    @property
    def _is_wipe(self) -> bool:
        return self.isVisible() and self.arrangement.currentData() == WIPE

    def _select(self, chooser: QComboBox, *_: object) -> None:
        """So that the Display panel styles it."""
        if chooser.currentData() != PREVIEW:
            self._scene.select(chooser.currentData())

    def _show_bars(self) -> None:
        for number, (bar, canvas) in enumerate(zip(self.bars, self.canvases, strict=True)):
            picture = self._wiped.picture if self._is_wipe and number == 1 else canvas.picture
            bar.show_layer(picture.layers[-1] if picture and picture.layers else None)

    def _cut(self) -> Cut | None:
        return self._scene.plane(self.stepper.axis)

    def _layers(self, number: int) -> list[Layer]:
        """A result lies over the sources that are ticked."""
        chosen = self._scene.layers.get(self.choosers[number].currentData())
        if chosen is None or not self._scene.fits(chosen):
            return []
        if (style := chosen.drawn_style) and style.blend in CHANNELS:  # alone, a band needs its own colours
            chosen = dataclasses.replace(chosen, style=style.model_copy(update={"blend": "normal"}))
        return [chosen] if chosen.is_source else [*(each for each in self._scene.shown() if each.is_source), chosen]

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._offer_layers(chosen := [each.reference for each in self._to_compare()])
            if not self._is_wipe:
                self.arrangement.setCurrentIndex(max(len(chosen) - 2, 0))
            self.canvases[0].setFocus()
            self._slicer.refresh()

    def _to_compare(self) -> list[Layer]:
        """The ticked results. If they are too few: other final results, the newest first, and then the seismic."""
        recipe, layers = self._session.recipe, [each for each in self._scene.layers.values() if self._scene.fits(each)]
        ticked = [each for each in reversed(layers) if each.visible]
        results, sources = ([each for each in ticked if each.is_source == wanted] for wanted in (False, True))
        if len(results) > 1 or (len(sources) > 1 and not results):
            return (results or sources)[:4][::-1]
        finals = {step.id for step in recipe.steps if not recipe.is_intermediate(step)}
        finals -= {owner(each.reference) for each in results}
        firsts = {owner(each.reference): each for each in reversed(layers)}
        spare = [*(each for id, each in firsts.items() if id in finals), *sources, *layers]
        return sorted(list(dict.fromkeys([*results, *sources * (not results), *spare]))[:2], key=layers.index)

    def _offer_layers(self, chosen: list[str] | None = None) -> None:
        names: dict[str, object] = {
            each.name: each.reference for each in self._scene.layers.values() if self._scene.fits(each)
        }
        for number, chooser in enumerate(self.choosers):
            refill(chooser, names, chosen[number] if chosen and number < len(chosen) else chooser.currentData())

    def _offer_axes(self) -> None:
        if survey := self._scene.survey:
            names: dict[str, object] = {axis_label(survey, axis): axis for axis in (2, 0, 1)}
            refill(self.axis, {"2-D line": 0} if survey.is_line else names, self.axis.currentData())
            self._turn()

    def _turn(self) -> None:
        self.stepper.axis = self.axis.currentData()
        self.stepper.update_place()
        self._slicer.refresh()

    def _arrange(self) -> None:
        count = self.arrangement.currentData()
        columns = 3 if count == 3 else 2
        for number, (caption, canvas) in enumerate(zip(self._captions, self.canvases, strict=True)):
            line, place = divmod(number, columns)
            self._grid.addWidget(caption, 2 * line, place)
            self._grid.addWidget(canvas, 2 * line + 1, place, 1, 2 if count == WIPE else 1)
            caption.setVisible(number < max(count, 2))
            canvas.setVisible(number < count)
        for place in range(3):
            self._grid.setColumnStretch(place, int(place < columns))
        self._grid.setRowStretch(1, 1)
        self._grid.setRowStretch(3, int(count == 4))
        self.fit()
        self._draw_wipe()
        self._slicer.refresh()

    def _follow(self, leader: Canvas, *_: object) -> None:
        for canvas in self.canvases:
            if canvas is not leader:
                canvas.is_zoomed = True
                canvas.box.setRange(leader.box.viewRect(), padding=0)

    def _draw_wipe(self) -> None:
        picture = self._wiped.picture
        self._over.show_picture(picture)
        self._clip.setVisible(picture is not None)
        self.divider.setVisible(picture is not None)
        if picture:
            frame = frame_of(picture.cut)
            if not frame.left() <= self.divider.value() <= frame.right():
                self.divider.setValue(frame.center().x())
            self._clip_wipe()

    def _clip_wipe(self) -> None:
        if picture := self._wiped.picture:
            frame = frame_of(picture.cut)
            self._clip.setRect(QRectF(QPointF(self.divider.value(), frame.top()), frame.bottomRight()))

    def swap(self) -> None:
        """Exchange the first two layers."""
        first, second = (chooser.currentIndex() for chooser in self.choosers[:2])
        self.choosers[0].setCurrentIndex(second)
        self.choosers[1].setCurrentIndex(first)

    def fit(self) -> None:
        for canvas in self.canvases:
            canvas.fit()

    def panels(self) -> list[Panel]:
        """A wipe is drawn as its two pictures, side by side."""
        pictures = [canvas.picture for canvas in self.canvases if canvas.isVisible()] + [self._wiped.picture]
        shown = [picture for picture in pictures if picture and picture.layers]
        zoom = self.canvases[0].panel().zoom if self.canvases[0].picture else None
        return [
            Panel(each.image, each.layers, each.cut, zoom, each.layers[-1].name, each.linework.lines) for each in shown
        ]

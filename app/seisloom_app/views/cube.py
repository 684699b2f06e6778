"""The cube in 3-D: faces of seismic, of which some can be dragged, in a labelled box."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QLabel
from vispy import scene as vispy

from seisloom.display.blend import Image
from seisloom.display.solid.camera import Vector, box_edges, corners_of, edge_labels, world_matrix
from seisloom.display.solid.faces import Face
from seisloom.display.solid.sighting import face_hit, surface_hit
from seisloom_app.state.overlays import overlays_of
from seisloom_app.state.scene import Scene
from seisloom_app.tools.tool import Spot
from seisloom_app.views.gl_picture import GlPicture
from seisloom_app.widgets import theme
from seisloom_app.widgets.parts import label

_LARGEST_TEXTURE = 2048
_PALE = "#c4ccd6"


class Cube(QObject):
    """Everything is drawn in array indices, under one node that scales them into the world."""

    turned = Signal()  # the user has let go of it
    menu_requested = Signal(object)

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self._scene = scene
        self.widget = GlPicture()
        self.canvas = self.widget.canvas
        self._view = self.canvas.central_widget.add_view()
        self.camera = self._view.camera = vispy.TurntableCamera(fov=0, interactive=False)
        # The depth buffer is spread over this range. vispy's million units would leave the cube a few steps of it.
        self.camera.depth_value = 10
        self.node = vispy.Node(self._view.scene)
        self.node.transform = vispy.transforms.MatrixTransform()
        self._images: list[Any] = []
        self._edges = vispy.Line(np.zeros((2, 3)), connect="segments", parent=self.node, method="gl")
        self.faces: list[tuple[Face, Image]] = []
        self._labels = [label(role="quiet") for _ in range(9)]
        for each in self._labels:
            each.setParent(self.widget)
            each.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._drag: tuple[int | None, Vector, Any] | None = None  # the axis, where it began, and the value then
        self._spot: Spot | None = None  # where the button went down, or where the tool's drag has got to
        self._gesture = ""  # "click" and "menu" until the mouse moves, and "drag" for the tool
        self._state: object = None
        self.zoom = 1.0
        self.widget.double_clicked.connect(lambda point: scene.pointed.emit("double_click", self.spot_at(point)))
        self.widget.pressed.connect(self._press)
        self.widget.dragged.connect(self._move)
        self.widget.hovered.connect(self._hover)
        self.widget.released.connect(self._release)
        self.widget.scrolled.connect(self._wheel)
        self.widget.resized.connect(self._look)
        self.reset_camera()

    def reset_camera(self) -> None:
        self.camera.azimuth, self.camera.elevation, self.zoom = 32, 27, 1.0
        self.camera.center = 0, 0, 0
        self._look()
        self.turned.emit()

    def show(self, images: Mapping[Face, Image], is_pale: bool) -> None:
        """A pale backdrop lets a dark volume show."""
        survey = self._scene.survey
        self.canvas.bgcolor = _PALE if is_pale else theme.color("canvas")
        if (ink := f"font-size: 8pt; color: {'#202830' if is_pale else theme.color('quiet')}") != self._labels[
            0
        ].styleSheet():
            for each in self._labels:
                each.setStyleSheet(ink)
        self.node.visible = survey is not None
        if survey is None:
            return self.widget.redraw()
        if not np.array_equal(matrix := world_matrix(survey, self._scene.exaggeration), self.node.transform.matrix):
            self.node.transform.matrix = matrix
        state = ink, matrix.tobytes(), [(face, id(image)) for face, image in images.items()]
        if state == self._state:
            return
        self._state = state
        while len(self._images) < len(images):
            self._images.append(self._new_image())
        before, self.faces = self.faces, list(images.items())
        segments, colors = [box_edges(*corners_of(survey)[[0, -1]])], [theme.color("faint")] * 24
        for number, (face, image) in enumerate(self.faces):
            if not (number < len(before) and before[number][0] == face and before[number][1] is image):
                _texture(self._images[number], face, image)
            segments.append(np.roll(np.repeat(face.corners, 2, axis=0), -1, axis=0))
            colors += [theme.color("faint" if face.moves is None else "accent")] * 8
        for number, visual in enumerate(self._images):
            visual.visible = number < len(self.faces)
        self._edges.set_data(np.concatenate(segments), colors)
        self._look()

    def _new_image(self) -> Any:
        from vispy.visuals.filters import Filter

        image = vispy.Image(np.zeros((1, 1, 4), np.uint8), parent=self.node, interpolation="linear")
        image.transform = vispy.transforms.MatrixTransform()
        image.set_gl_state(depth_test=True, blend=False, cull_face=False)
        # Dead traces neither colour the picture nor hide what lies behind them.
        image.attach(Filter(fcode="void discard_clear() { if (gl_FragColor.a < 0.5) discard; }", fhook="post", fpos=9))
        return image

    def project(self, indices: Any) -> Vector:
        """Widget x and y, and depth, of points given in array indices."""
        mapped = self.node.node_transform(self.canvas.scene).map(np.asarray(indices, float))
        points: Vector = mapped[..., :3] / mapped[..., 3:]
        return points

    def _look(self) -> None:
        """Fit the box to the widget, and label the edges that face the viewer."""
        if not (survey := self._scene.survey):
            return
        if not (self._drag and self._drag[0] is None):  # the size holds still while the user orbits
            self.camera.scale_factor = 1
            room = np.maximum(np.subtract(self.canvas.size, (130, 44)), 30)
            self.camera.scale_factor = (
                float((np.ptp(self.project(corners_of(survey))[:, :2], axis=0) / room).max()) / self.zoom
            )
        placed = list(edge_labels(survey, self._projection(), 12))
        for number, each in enumerate(self._labels):
            _place(each, *placed[number]) if number < len(placed) else each.hide()
        self.widget.redraw()

    def _projection(self) -> Any:
        """`project`, as one matrix, which is far quicker than vispy's chain of them."""
        origin, *ends = self.project([np.zeros(3), *(1000 * np.eye(3))])
        return lambda points: origin + np.asarray(points) @ (np.array(ends) - origin) / 1000

    def _hit(self, point: Vector) -> tuple[Spot, int | None] | None:
        """The nearest face or horizon under a point of the widget, and the axis along which it can be dragged."""
        project = self._projection()
        hits = [(hit, face.moves) for face, image in self.faces if (hit := face_hit(face, image, project, point))]
        maps = [each.drawing.map for each in overlays_of(self._scene, in_3d=True)]
        for above in (each for each in maps if each is not None and each.survey == self._scene.survey):
            hits += [(hit, None) for hit in [surface_hit(above, project, point)] if hit]
        if not hits:
            return None
        hit, axis = min(hits, key=lambda each: each[0].depth)
        return Spot.at(hit.cut, hit.column, hit.row), axis

    def spot_at(self, point: Vector) -> Spot | None:
        return hit[0] if (hit := self._hit(point)) else None

    def _hover(self, point: Vector | None) -> None:
        self._scene.set_hover(spot.position if point is not None and (spot := self.spot_at(point)) else None)

    def _press(self, point: Vector, is_left: bool) -> None:
        self._spot, axis = self._hit(point) or (None, None)
        self._gesture, axis = ("click", axis) if is_left else ("menu", None)
        self._drag = (
            axis,
            point,
            (self.camera.azimuth, self.camera.elevation) if axis is None else self._scene.cursor[axis],
        )

    def _move(self, point: Vector) -> None:
        if not self._drag or (self._gesture in ("click", "menu") and math.dist(point, self._drag[1]) < 4):
            return
        if self._gesture == "click" and self._spot and self._scene.takes_drag(self._spot):
            self._gesture = "drag"
            self._scene.pointed.emit("drag", self._spot)
        if self._gesture == "drag":
            self._spot = self.spot_at(point) or self._spot
            return self._scene.pointed.emit("drag", self._spot)
        (axis, start, before), self._gesture = self._drag, ""
        moved = point - start
        if axis is None:
            self.camera.azimuth, self.camera.elevation = before[0] - moved[0] / 2, before[1] + moved[1] / 2
            self._look()
        else:
            step = np.diff(self.project([np.zeros(3), np.eye(3)[axis]]), axis=0)[0, :2]
            self._scene.move({axis: before + round(float(moved @ step) / max(float(step @ step), 1e-4))})

    def _release(self) -> None:
        gesture, self._gesture, self._drag = self._gesture, "", None
        if gesture == "menu":
            self.menu_requested.emit(self._spot)
        elif gesture:
            self._scene.pointed.emit("click" if gesture == "click" else "drop", self._spot)
        self._look()
        self.turned.emit()

    def _wheel(self, notches: float) -> None:
        self.zoom = min(max(self.zoom * 1.15**notches, 0.3), 20)
        self._look()


def _texture(visual: Any, face: Face, image: Image) -> None:
    part = face.part_of(image)
    rows, columns = (-(-count // _LARGEST_TEXTURE) for count in part.shape[:2])
    visual.set_data(pixels := np.ascontiguousarray(part[::rows, ::columns]))
    across, down, matrix = np.divide(face.across, pixels.shape[1]), np.divide(face.down, pixels.shape[0]), np.eye(4)
    matrix[:, :3] = across, down, np.cross(across, down), face.corner
    visual.transform.matrix = matrix


def _place(text_label: QLabel, text: str, point: Vector, outward: Vector) -> None:
    text_label.setText(text)
    text_label.adjustSize()
    half = np.array([text_label.width(), text_label.height()]) / 2
    x, y = point + outward * (4 + np.abs(outward) @ half) - half
    text_label.move(round(x), round(y))
    text_label.show()

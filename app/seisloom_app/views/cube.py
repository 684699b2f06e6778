"""The cube in 3-D: three slices that can be dragged, in a labelled box.

World x runs along crosslines, y along inlines and z upward, with the cube centred and its longest side 1.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel
from vispy import scene as vispy

from seisloom.display import Plane
from seisloom.display.slices import axis_label, is_mirrored, screen_axes, voxel_size
from seisloom.model.box import triple
from seisloom_app.state.scene import Scene
from seisloom_app.state.slicer import Picture
from seisloom_app.tools.tool import Spot
from seisloom_app.views.gl_picture import GlPicture
from seisloom_app.widgets import theme
from seisloom_app.widgets.parts import label

Vector = NDArray[np.float64]

_LARGEST_TEXTURE = 2048


class Cube:
    """Everything is drawn in array indices, under one node that scales them into the world."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.widget = GlPicture()
        self.canvas = self.widget.canvas
        self.widget.setToolTip("Drag a slice to move it. Drag beside the slices, or with the right button, to orbit.")
        self._view = self.canvas.central_widget.add_view()
        self.camera = self._view.camera = vispy.TurntableCamera(fov=0, interactive=False)
        # The depth buffer is spread over this range. vispy's million units would leave the cube a few steps of it.
        self.camera.depth_value = 10
        self.node = vispy.Node(self._view.scene)
        self.node.transform = vispy.transforms.MatrixTransform()
        self._images = [
            vispy.Image(np.zeros((1, 1, 4), np.uint8), parent=self.node, interpolation="linear") for _ in range(3)
        ]
        for image in self._images:
            image.transform = vispy.transforms.MatrixTransform()
            image.set_gl_state(depth_test=True, blend=False, cull_face=False)
            image.attach(_discard_clear())
        self._edges = vispy.Line(np.zeros((2, 3)), connect="segments", parent=self.node, method="gl")
        self._shown: list[Picture | None] = [None] * 3
        self._labels = [label(role="quiet") for _ in range(9)]
        for each in self._labels:
            each.setParent(self.widget)
            each.setStyleSheet("font-size: 8pt")
            each.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._drag: tuple[int | None, Vector, Any] | None = None  # the axis, where it began, and the value then
        self._spot: Spot | None = None  # for the mouse tool, while the button is down
        self._zoom = 1.0
        self.widget.double_clicked.connect(self._double_click)
        self.widget.pressed.connect(self._press)
        self.widget.dragged.connect(self._move)
        self.widget.released.connect(self._release)
        self.widget.scrolled.connect(self._wheel)
        self.widget.resized.connect(self._look)
        self.reset_camera()

    def reset_camera(self) -> None:
        self.camera.azimuth, self.camera.elevation, self._zoom = 32, 27, 1.0
        self.camera.center = 0, 0, 0
        self._look()

    def show(self, pictures: list[Picture | None]) -> None:
        survey = self._scene.survey
        self.canvas.bgcolor = theme.color("canvas")
        self.node.visible = survey is not None
        if survey is None:
            return
        shape, size = np.array(survey.shape), np.array(voxel_size(survey))
        width = (shape * size)[:2].max()
        size[2] = size[2] * self._scene.exaggeration if self._scene.exaggeration else 0.5 * width / shape[2]
        size *= [-1 if is_mirrored(survey) else 1, 1, -1] / (shape * size).max()
        matrix = np.eye(4)
        matrix[:3, :3] = np.diag(size)[:, [1, 0, 2]]
        matrix[3, :3] = -(shape - 1) / 2 @ matrix[:3, :3]
        if not np.array_equal(matrix, self.node.transform.matrix):
            self.node.transform.matrix = matrix

        segments, colors = [_box_edges(-np.full(3, 0.5), shape - 0.5)], [theme.color("faint")] * 24
        for axis, (image, picture) in enumerate(zip(self._images, pictures, strict=True)):
            image.visible = picture is not None
            if picture and isinstance(picture.cut, Plane):
                if picture is not self._shown[axis]:
                    self._texture(image, picture, picture.cut)
                low, high = -np.full(3, 0.5), shape - 0.5
                low[axis] = high[axis] = picture.cut.index
                segments.append(_box_edges(low, high))
                colors += [theme.color("accent")] * 24
        self._shown = pictures
        self._edges.set_data(np.concatenate(segments), colors)
        self._look()

    @staticmethod
    def _texture(image: Any, picture: Picture, plane: Plane) -> None:
        rows, columns = (-(-count // _LARGEST_TEXTURE) for count in picture.image.shape[:2])
        pixels = np.ascontiguousarray(picture.image[::rows, ::columns])
        image.set_data(pixels)
        (across, down), matrix = screen_axes(plane.axis), np.zeros((4, 4))
        matrix[0, across] = picture.image.shape[1] / pixels.shape[1]
        matrix[1, down] = picture.image.shape[0] / pixels.shape[0]
        matrix[2, plane.axis], matrix[3] = 1, (-0.5, -0.5, -0.5, 1)
        matrix[3, plane.axis] = plane.index
        image.transform.matrix = matrix

    def project(self, indices: Any) -> Vector:
        """Widget x and y, and depth, of points given in array indices."""
        mapped = self.node.node_transform(self.canvas.scene).map(np.asarray(indices, float))
        points: Vector = mapped[..., :3] / mapped[..., 3:]
        return points

    def _look(self) -> None:
        """Fit the box to the widget, and label the edges that face the viewer."""
        if not (survey := self._scene.survey):
            return
        shape, (width, height) = np.array(survey.shape), self.canvas.size
        corners = np.array(list(itertools.product((0, 1), repeat=3))) * shape - 0.5
        if not (self._drag and self._drag[0] is None):  # the size holds still while the user orbits
            self.camera.scale_factor = 1
            room = np.maximum([width - 130, height - 44], 30)
            self.camera.scale_factor = float((np.ptp(self.project(corners)[:, :2], axis=0) / room).max()) / self._zoom
        centre, labels = self.project((shape - 1) / 2)[:2], iter(self._labels)
        for number, axis in enumerate(survey.axes):
            starts = corners[corners[:, number] < 0]
            along = np.eye(3)[number] * shape[number]
            middles = self.project(starts + along / 2)
            start = starts[middles[:, 0].argmin() if number == 2 else middles[:, 1].argmax()]
            ends = self.project([start, start + along])[:, :2]
            heading = (ends[1] - ends[0]) / (np.hypot(*(ends[1] - ends[0])) or 1)
            outward = np.array([-heading[1], heading[0]])
            outward *= np.sign(outward @ (ends.mean(axis=0) - centre)) or 1
            texts = {0.0: f"{axis.first:.8g}", 0.5: axis_label(survey, number), 1.0: f"{axis.last:.8g}"}
            for share, text in texts.items():
                inset = np.sign(0.5 - share) * heading * 12
                _place(next(labels), text, ends[0] + share * (ends[1] - ends[0]) + inset, outward)
            if np.hypot(*(ends[1] - ends[0])) < (70 if number == 2 else 110):  # no room for the numbers
                for each in self._labels[3 * number : 3 * number + 3 : 2]:
                    each.hide()
        self.widget.redraw()

    def spot_at(self, point: Vector) -> Spot | None:
        """The voxel of the nearest slice under a point of the widget."""
        hits = []
        for axis in range(3) if (survey := self._scene.survey) else ():
            assert survey
            if not self._images[axis].visible:
                continue
            across, down = screen_axes(axis)
            corner = np.eye(3)[axis] * self._scene.cursor[axis]
            origin, *ends = self.project([corner, *(corner + np.eye(3)[x] * survey.shape[x] for x in (across, down))])
            sides = np.array(ends) - origin
            if abs(np.linalg.det(sides[:, :2])) > 1:
                shares = (point - origin[:2]) @ np.linalg.inv(sides[:, :2])
                if ((shares >= 0) & (shares <= 1)).all():
                    corner[[across, down]] = shares * [survey.shape[across], survey.shape[down]]
                    voxel = triple(np.minimum(corner.round(), np.array(survey.shape) - 1).astype(int).tolist())
                    hits.append((origin[2] + shares @ sides[:, 2], Spot(Plane(survey, axis, voxel[axis]), voxel)))
        return min(hits, key=lambda hit: hit[0])[1] if hits else None

    def _press(self, point: Vector, is_left: bool) -> None:
        self._spot = spot = self.spot_at(point) if is_left else None
        if spot and self._scene.tool_drags:
            return self._scene.pointed.emit("drag", spot)
        axis = spot.cut.axis if spot and isinstance(spot.cut, Plane) else None
        before = (self.camera.azimuth, self.camera.elevation) if axis is None else self._scene.cursor[axis]
        self._drag = axis, point, before

    def _move(self, point: Vector) -> None:
        if not self._drag:
            if self._spot and (spot := self.spot_at(point)):
                self._spot = spot
                self._scene.pointed.emit("drag", spot)
            return
        axis, start, before = self._drag
        moved = point - start
        if self._spot and np.hypot(*moved) < 3:  # still a click
            return
        self._spot = None
        if axis is None:
            self.camera.azimuth, self.camera.elevation = before[0] - moved[0] / 2, before[1] + moved[1] / 2
            self._look()
        else:
            step = np.diff(self.project([np.zeros(3), np.eye(3)[axis]]), axis=0)[0, :2]
            self._scene.move({axis: before + round(float(moved @ step) / max(float(step @ step), 1e-4))})

    def _release(self) -> None:
        if self._spot:
            self._scene.pointed.emit("click" if self._drag else "drop", self._spot)
        self._drag = self._spot = None
        self._look()

    def _double_click(self, point: Vector) -> None:
        if spot := self.spot_at(point):
            self._scene.pointed.emit("double_click", spot)

    def _wheel(self, notches: float) -> None:
        self._zoom = min(max(self._zoom * 1.15**notches, 0.3), 20)
        self._look()


def _discard_clear() -> Any:
    """Dead traces neither colour the picture nor hide what lies behind them."""
    from vispy.visuals.filters import Filter

    return Filter(fcode="void discard_clear() { if (gl_FragColor.a < 0.5) discard; }", fhook="post", fpos=9)


def _box_edges(low: Vector, high: Vector) -> Vector:
    corners = np.array(list(itertools.product((0, 1), repeat=3)))
    pairs = [(a, b) for a, b in itertools.combinations(corners, 2) if np.abs(a - b).sum() == 1]
    edges: Vector = low + np.array(pairs).reshape(-1, 3) * (high - low)
    return edges


def _place(text_label: QLabel, text: str, point: Vector, outward: Vector) -> None:
    text_label.setText(text)
    text_label.adjustSize()
    half = np.array([text_label.width(), text_label.height()]) / 2
    x, y = point + outward * (4 + np.abs(outward) @ half) - half
    text_label.move(round(x), round(y))
    text_label.show()

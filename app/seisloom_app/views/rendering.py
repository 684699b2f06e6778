"""Volume rendering of the top layer, in its own colours."""

from PySide6.QtCore import QObject

from seisloom.display.meshes import Mesh
from seisloom.display.page import CubeView
from seisloom.display.solid.camera import turned
from seisloom.display.solid.voxels import Voxels, stacking
from seisloom.model import Progress
from seisloom_app.state.layer import Layer
from seisloom_app.state.scene import Scene
from seisloom_app.state.worker import Worker
from seisloom_app.views.cube import Cube
from seisloom_app.views.feature_meshes import MeshVisual


class Rendering(QObject):
    """The layer is decimated on a worker, once for each clip."""

    def __init__(self, scene: Scene, cube: Cube, worker: Worker) -> None:
        super().__init__(cube.widget)
        self._scene, self._cube, self._worker = scene, cube, worker
        self._request: object = None
        self._voxels: tuple[object, Voxels] | None = None
        self._visual = MeshVisual(cube.node)

    def show(self, layer: Layer | None, view: CubeView) -> None:
        volume, style = (layer.volume, layer.drawn_style) if layer and view.opacities else (None, None)
        survey, order = (
            self._scene.survey,
            stacking(turned(self._cube.node.transform.matrix, view.azimuth, view.elevation)),
        )
        if (request := (volume, style, survey, view.opacities, order) if style else None) == self._request:
            return
        self._request = request
        self._worker.cancel(lambda job: job.subject is self)
        if volume is None or not (style and survey):
            self._voxels = None
            return self._draw(None)

        def make(progress: Progress) -> Mesh:
            source, held = (volume, style.low, style.high, survey), self._voxels
            if not held or held[0] != source:
                held = self._voxels = source, Voxels.of(volume, style, survey, progress)
            return held[1].mesh(style, view.opacities, *order)

        self._worker.submit(make, self._draw, title="Preparing the 3-D volume", subject=self)

    def _draw(self, mesh: Mesh | None) -> None:
        self._visual.show(mesh)
        self._cube.widget.redraw()

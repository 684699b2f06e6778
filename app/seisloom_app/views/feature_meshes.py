"""Features in the 3-D view."""

from dataclasses import replace
from typing import Any

import numpy as np
from vispy import scene as vispy
from vispy.visuals.filters import TextureFilter

from seisloom.display.meshes import Mesh
from seisloom_app.state.overlays import overlays_of
from seisloom_app.state.scene import Scene
from seisloom_app.state.worker import Worker
from seisloom_app.views.cube import Cube


class FeatureMeshes:
    """Meshes are made on a worker, and kept for as long as what they show stays the same."""

    def __init__(self, scene: Scene, cube: Cube, worker: Worker) -> None:
        self._scene, self._cube, self._worker = scene, cube, worker
        self._wanted: list[Any] = []
        self.visuals: dict[Any, list[Any]] = {}

    def show(self) -> None:
        scene, survey = self._scene, self._scene.survey
        stretch = tuple(np.abs(self._cube.node.transform.matrix[:3, :3]).sum(axis=1))
        wanted: list[Any] = [
            (each.drawing, replace(each.look, style=each.layer.drawn_style, by_throw=scene.by_throw), survey, stretch)
            for each in overlays_of(scene, in_3d=True)
        ]
        if wanted == self._wanted:
            return
        self._wanted = wanted
        missing = [key for key in self._wanted if key not in self.visuals]
        self._worker.cancel(lambda job: job.subject is self)
        self._worker.submit(lambda _: {key: key[0].mesh(*key[1:]) for key in missing}, self._place, subject=self)

    def _place(self, meshes: dict[Any, Mesh | None]) -> None:
        for key in self.visuals.keys() - set(self._wanted):
            for visual in self.visuals.pop(key):
                visual.parent = None
        self.visuals |= {key: self._visuals(mesh) if mesh else [] for key, mesh in meshes.items()}
        self._cube.widget.redraw()

    def _visuals(self, mesh: Mesh) -> list[Any]:
        visuals = []
        if len(mesh.triangles):
            visuals.append(vispy.Mesh(mesh.vertices, mesh.triangles, vertex_colors=mesh.colors))
            if mesh.texture is not None:
                visuals[0].attach(TextureFilter(*mesh.texture))
        if len(mesh.segments):
            visuals.append(vispy.Line(mesh.segments, "white", connect="segments", method="gl"))
        for visual in visuals:
            visual.set_gl_state(depth_test=True, blend=False, cull_face=False)
            visual.parent = self._cube.node
        return visuals

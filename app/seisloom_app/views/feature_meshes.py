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


class MeshVisual:
    """Shows one mesh after another, since a new visual must first have its shaders compiled."""

    def __init__(self, node: Any) -> None:
        self._node = node
        self._surface: Any = None
        self._lines: Any = None
        self._texture: Any = None

    def show(self, mesh: Mesh | None) -> None:
        if mesh and len(mesh.triangles):
            self._show_surface(mesh)
        if mesh and len(mesh.segments):
            self._lines = self._lines or vispy.Line(color="white", connect="segments", method="gl", parent=self._node)
            self._lines.set_data(mesh.segments)
            self._lines.set_gl_state(depth_test=True, blend=False)
        for visual, parts in ((self._surface, mesh and mesh.triangles), (self._lines, mesh and mesh.segments)):
            if visual:
                visual.visible = isinstance(parts, np.ndarray) and len(parts) > 0

    def _show_surface(self, mesh: Mesh) -> None:
        surface = self._surface = self._surface or vispy.Mesh(parent=self._node)
        surface.set_data(mesh.vertices, mesh.triangles, vertex_colors=mesh.colors)
        if mesh.texture and self._texture:
            self._texture.texture, self._texture.texcoords = mesh.texture
        elif mesh.texture:
            self._texture = TextureFilter(*mesh.texture)
            surface.attach(self._texture)
        surface.set_gl_state(depth_test=True, blend=mesh.is_translucent, cull_face=False)
        if mesh.is_translucent:  # last, and tested against the depths of all else
            surface.update_gl_state(blend_func=("src_alpha", "one_minus_src_alpha", "zero", "one"))
            surface.order = 1

    def remove(self) -> None:
        for visual in filter(None, (self._surface, self._lines)):
            visual.parent = None


class FeatureMeshes:
    """Meshes are made on a worker, and kept for as long as what they show stays the same."""

    def __init__(self, scene: Scene, cube: Cube, worker: Worker) -> None:
        self._scene, self._cube, self._worker = scene, cube, worker
        self._wanted: dict[str, Any] = {}
        self.shown: dict[str, Any] = {}  # by reference: a drawing, and what its mesh was made with
        self._visuals: dict[str, MeshVisual] = {}

    def show(self) -> None:
        scene, survey = self._scene, self._scene.survey
        stretch = tuple(np.abs(self._cube.node.transform.matrix[:3, :3]).sum(axis=1))
        wanted: dict[str, Any] = {
            each.layer.reference: (
                each.drawing,
                replace(each.look, style=each.layer.drawn_style, by_throw=scene.by_throw),
                survey,
                stretch,
            )
            for each in overlays_of(scene, in_3d=True)
        }
        if wanted == self._wanted:
            return
        self._wanted, due = wanted, {ref: each for ref, each in wanted.items() if self.shown.get(ref) != each}
        self._worker.cancel(lambda job: job.subject is self)
        self._worker.submit(
            lambda _: {ref: each[0].mesh(*each[1:]) for ref, each in due.items()}, self._place, subject=self
        )

    def _place(self, meshes: dict[str, Mesh | None]) -> None:
        for reference in self._visuals.keys() - self._wanted.keys():
            self._visuals.pop(reference).remove()
        for reference, mesh in meshes.items():
            self._visuals.setdefault(reference, MeshVisual(self._cube.node)).show(mesh)
        self.shown = self._wanted
        self._cube.widget.redraw()

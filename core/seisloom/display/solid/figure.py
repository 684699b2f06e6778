"""The 3-D view as a figure, at any size."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from seisloom.display.blend import Painted
from seisloom.display.drawing import drawing_of
from seisloom.display.figure import add_color_bar, check_figure_target, save_figure
from seisloom.display.meshes import Mesh
from seisloom.display.page import Page
from seisloom.display.plots import Drawn, Outlined, slice_panel
from seisloom.display.solid.camera import (
    HALVES,
    SQUARE,
    Vector,
    box_edges,
    corners_of,
    edge_labels,
    turned,
    world_matrix,
)
from seisloom.display.solid.faces import faces_of
from seisloom.display.solid.raster import Raster
from seisloom.display.solid.voxels import Voxels, stacking
from seisloom.model import Progress, Survey

_BAR_ROOM = 2.6  # cm


def plot_cube(survey: Survey, drawn: Sequence[Drawn], outlined: Sequence[Outlined], page: Page, path: Path) -> None:
    check_figure_target(path)
    view = page.cube
    assert view
    figure = Figure(figsize=page.inches, dpi=page.dpi)
    drawings = [(drawing_of(feature), look) for feature, look in outlined]
    faces = faces_of(survey, view) if drawn else []
    shown = drawn if faces or view.opacities else []
    bars = [Painted.key(each.drawn_style, each.volume.quantity, each.name) for each in shown]
    bars += [key for drawing, look in drawings if (key := drawing.color_key(look))]
    column = min(_BAR_ROOM / page.width, 0.5 / max(len(bars), 1))
    axes = figure.add_axes((0, 0, 1 - column * len(bars), 1))
    axes.set_axis_off()
    for number, bar in enumerate(bars, 1):
        add_color_bar(bar, figure, cax=figure.add_axes((1 - (number - 0.05) * column, 0.2, column / 8, 0.6)))

    size, em = np.maximum(axes.get_window_extent().size, 20).astype(int), page.dpi / 8
    matrix = world_matrix(survey, view.exaggeration)
    turning, middle = turned(matrix, view.azimuth, view.elevation), (np.array(survey.shape) - 1) / 2
    room = np.maximum(size - em * np.array([14, 4]), 10)
    scale = view.zoom * (room / np.ptp(corners_of(survey) @ turning, axis=0)[:2]).min()

    def project(points: ArrayLike) -> Vector:
        return np.asarray((np.asarray(points) - middle) @ turning * scale + (*size / 2, 0))

    raster = Raster(size[0], size[1], project)
    images = {cut: slice_panel(drawn, cut).image for cut in {face.cut for face in faces}}
    for face in faces:
        texture = face.part_of(images[face.cut]), SQUARE
        raster.draw(Mesh(face.corners, HALVES, np.ones((4, 4), np.float32), texture))
        raster.draw_segments(np.roll(np.repeat(face.corners, 2, axis=0), -1, axis=0), 0.25, page.dpi / 150)
    for drawing, look in drawings:
        if mesh := drawing.mesh(look, survey, tuple(np.abs(matrix[:3, :3]).sum(axis=1))):
            raster.draw(mesh)
            raster.draw_segments(mesh.segments, 0.1, page.dpi / 100)
    raster.draw_segments(box_edges(*corners_of(survey)[[0, -1]]), 0.55, page.dpi / 150)
    if view.opacities and drawn:
        voxels = Voxels.of(drawn[-1].volume, drawn[-1].drawn_style, survey, Progress())
        raster.draw(voxels.mesh(drawn[-1].drawn_style, view.opacities, *stacking(turning)))

    axes.imshow(raster.pixels, interpolation="none")
    for text, point, outward in edge_labels(survey, project, em):
        x, y = point + outward * em * (0.4 + np.abs(outward) @ (0.3 * len(text), 0.5))
        axes.text(x, y, text, size=9, ha="center", va="center", clip_on=True)
    save_figure(figure, path, page)

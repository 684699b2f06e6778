"""The 3-D view, pixel by pixel, against a ray cast that shares no code with it."""

import numpy as np
import pytest
from scipy import ndimage

import seisloom
from seisloom.display import Style
from seisloom.model import ArrayVolume, Axis, Survey
from support.user import pixels

SHAPE, CURSOR = np.array([40, 60, 50]), (12, 38, 31)
NOTHING, INLINE, CROSSLINE, TIME, HORIZON, FAULT = range(6)


def brightness(i, j, k):
    """Different on each slice wherever two could be confused."""
    return 0.2 + 0.25 * i / 40 + 0.2 * j / 60 + 0.3 * k / 50


def surfaces():
    """Each plane as normal . index = offset, with the box of indices that it spans."""
    whole = np.array([[-0.5] * 3, SHAPE - 0.5])
    planes = {INLINE + axis: (np.eye(3)[axis], CURSOR[axis], whole) for axis in range(3)}
    planes[HORIZON] = np.array([-0.3, -0.2, 1]), 10, np.array([[0, 0, 0], [39, 29, 49]])
    planes[FAULT] = np.array([0, 1, -0.25]), 40, np.array([[4, 0, 4], [34, 59, 44]])
    return planes


def ray_cast(size, scale, azimuth, elevation, northward):
    """What each pixel sees first, and where. Crosslines count east, and the cube is half as tall as it is wide."""
    per_index = np.array([[0, northward, 0], [1, 0, 0], [0, 0, -0.5 * 60 / 50]])  # rows of east, north and up
    a, e = np.radians([azimuth, elevation])
    toward_eye = np.array([np.sin(a) * np.cos(e), -np.cos(a) * np.cos(e), np.sin(e)])
    right = np.array([np.cos(a), np.sin(a), 0])
    rows, columns = np.indices(size) + 0.5 - np.reshape(size, (2, 1, 1)) / 2
    world = (columns[..., None] * right - rows[..., None] * np.cross(toward_eye, right)) / scale
    origin, direction = world @ np.linalg.inv(per_index) + (SHAPE - 1) / 2, toward_eye @ np.linalg.inv(per_index)
    seen, nearest, places = np.zeros(size, int), np.full(size, -np.inf), np.zeros((*size, 3))
    for name, (normal, offset, (low, high)) in surfaces().items():
        distance = (offset - origin @ normal) / (direction @ normal)
        hit = origin + distance[..., None] * direction
        wins = (distance > nearest) & ((hit >= low - 1e-6) & (hit <= high + 1e-6)).all(axis=-1)
        seen[wins], nearest[wins], places[wins] = name, distance[wins], hit[wins]
    return seen, places


@pytest.mark.parametrize("northward", [1, -1])
def test_slices_a_horizon_and_a_fault_hide_each_other_as_solids_do(opengl, launch, tmp_path, northward):
    survey = Survey((Axis(40, 1), Axis(60, 1), Axis(50, 0, 4)), "ms", ((1000, 5000), (0, 25 * northward), (25, 0)))
    seisloom.save(ArrayVolume(brightness(*np.indices(SHAPE)), survey), tmp_path / "ramp.sgy")
    rows = [f"{i + 1} {j + 1} {4 * (10 + 0.3 * i + 0.2 * j):.3f}" for i in range(40) for j in range(30)]
    (tmp_path / "top.txt").write_text("\n".join(["inline crossline z", *rows]))
    user = launch(tmp_path / "ramp.sgy")
    user.bring_in(tmp_path / "top.txt")
    points = [(1, n, i + 1, 41 + 0.25 * k, 4 * k) for n, i in enumerate((4, 34)) for k in (4, 44)]
    user.runner.compute(user.runner.add("fault-sticks", {"seismic": "ramp"}, {"points": points}).id)
    user.wait()
    user.scene.set_style(user.scene.layers["ramp"], Style(colormap="gray"))
    user.scene.set_style(user.scene.layers["top"], Style(colormap="viridis", low=-8e4, high=2e4))  # all green
    user.scene.move(dict(enumerate(CURSOR)))
    pane = user.window.workspace.cube
    user.click(pane.maximise)
    in_sight = dict.fromkeys(range(INLINE, FAULT + 1), 0)
    for azimuth, elevation in ((32, 27), (125, 40), (215, 15), (-70, 50), (70, -30)):
        pane.cube.camera.azimuth, pane.cube.camera.elevation = azimuth, elevation
        pane.cube.widget.resized.emit()
        user.wait()
        rgb = pixels(pane.cube.widget)
        top, bottom = pane.cube.project([(0, 0, 0), (0, 0, 50)])  # only for the zoom
        scale = abs(bottom[1] - top[1]) / (30 * np.cos(np.radians(elevation)))
        seen, places = ray_cast(rgb.shape[:2], scale, azimuth, elevation, northward)
        red, green, blue = rgb.transpose(2, 0, 1)
        is_gray = (np.ptp(rgb, axis=-1) < 3) & (np.abs(red - 255 * brightness(*places.transpose(2, 0, 1))) < 4)
        looks = {HORIZON: green > np.maximum(red, blue) + 25, FAULT: red > np.maximum(green, blue) + 60}
        for name in range(INLINE, FAULT + 1):
            inside = ndimage.binary_erosion(seen == name, iterations=3)
            wrong = inside & ~looks.get(name, is_gray)
            in_sight[name] += inside.sum() > 500
            assert wrong.sum() <= 0.05 * inside.sum() + 25, (azimuth, name)  # the box and the slices have outlines
            assert not ndimage.binary_erosion(wrong, iterations=2).any(), (azimuth, name)
    assert min(in_sight.values()) >= 3

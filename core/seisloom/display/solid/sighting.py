"""What lies under a pixel of the 3-D view."""

from dataclasses import dataclass

import numpy as np

from seisloom.display.blend import Image
from seisloom.display.map_volume import Along, MapVolume
from seisloom.display.slices import Cut
from seisloom.display.solid.camera import Projection, Vector, corners_of
from seisloom.display.solid.faces import Face


@dataclass(frozen=True)
class Hit:
    """A pixel of a cut's picture, and how far it is from the viewer."""

    cut: Cut
    column: int
    row: int
    depth: float


def face_hit(face: Face, image: Image, project: Projection, point: Vector) -> Hit | None:
    origin, across, _, down = project(face.corners)
    sides = np.array([across, down]) - origin
    if abs(np.linalg.det(sides[:, :2])) < 1:
        return None
    shares = (point - origin[:2]) @ np.linalg.inv(sides[:, :2])
    if not ((shares >= 0) & (shares < 1)).all():
        return None
    column, row = face.columns[int(shares[0] * len(face.columns))], face.rows[int(shares[1] * len(face.rows))]
    return Hit(face.cut, column, row, origin[2] + shares @ sides[:, 2]) if image[row, column, 3] else None


def surface_hit(above: MapVolume, project: Projection, point: Vector) -> Hit | None:
    """Follows the line of sight until it goes through the horizon."""
    survey, (origin, *ends) = above.survey, project([np.zeros(3), *np.eye(3)])
    reach = project(corners_of(survey))[:, 2]
    depths = np.linspace(reach.min(), reach.max(), 2 * sum(survey.shape))
    ray = (np.column_stack([np.tile(point, (len(depths), 1)), depths]) - origin) @ np.linalg.inv(
        np.array(ends) - origin
    )
    traces = np.rint(ray[:, :2]).astype(int)
    is_inside = ((traces >= 0) & (traces < survey.shape[:2])).all(axis=1)
    traces, depths = traces[is_inside], depths[is_inside]
    below = ray[is_inside, 2] - (above.horizon.z[tuple(traces.T)] - survey.axes[2].first) / survey.axes[2].step
    if not len(crossings := np.flatnonzero(below[:-1] * below[1:] <= 0)):
        return None
    row, column = traces[crossings[0]].tolist()
    return Hit(Along.of(above), column, row, depths[crossings[0]])

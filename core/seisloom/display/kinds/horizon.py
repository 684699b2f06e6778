"""A horizon, or a map on one: a line on sections, colours from above, and a coloured surface in 3-D."""

import math
from collections.abc import Sequence

import numpy as np

from seisloom.display.blend import levels
from seisloom.display.colormaps import color_table
from seisloom.display.drawing import Drawing, Look
from seisloom.display.fence import Fence
from seisloom.display.lines import Lines, Path, contours, joined
from seisloom.display.map_volume import Along, MapVolume, blurred
from seisloom.display.meshes import Mesh, lit
from seisloom.display.slices import Cut, Plane
from seisloom.model import Horizon, HorizonMap, Survey
from seisloom.model.fault import Points

_SIDE, _LARGEST_TEXTURE = 160, 2048


class HorizonDrawing(Drawing[Horizon | HorizonMap], draws=Horizon):
    icon, has_own_color, shows_all_picks_on_maps = "wave", True, True
    map: MapVolume

    def __init__(self, feature: Horizon | HorizonMap) -> None:
        super().__init__(feature)
        self.map = MapVolume(feature)

    def lines(self, cut: Cut, look: Look) -> list[Lines]:
        if isinstance(cut, Along):
            return []
        return [Lines(_path(self.map.on(cut.survey), cut), look.color, look.name, is_dotted=look.is_outdated)]

    def marks(self, picks: Points) -> Points:
        """A seed lies on the event that it snapped to."""
        inlines, crosslines, _ = self.feature.survey.axes
        z = np.array([self.feature.z[inlines.nearest(i), crosslines.nearest(j)] for i, j, _ in picks])
        return np.column_stack([picks[:, :2], np.where(np.isnan(z), picks[:, 2], z)])

    def mesh(self, look: Look, survey: Survey, stretch: Sequence[float]) -> Mesh:
        """A coarse mesh that wears the whole map."""
        above, style = self.map, look.style or self.map.histogram().default_style()
        shape = np.array(above.shape[:2])
        rows, columns = (np.unique(np.linspace(0, n - 1, min(n, _SIDE)).round().astype(int)) for n in shape)
        i, j = np.meshgrid(rows, columns, indexing="ij")
        z = above.smoothed.z[i, j]
        vertices = survey.positions(np.stack([above.survey.inlines[i], above.survey.crosslines[j], z], -1)).reshape(
            -1, 3
        )
        at = np.arange(z.size).reshape(z.shape)
        a, b, c, d = (corner.ravel() for corner in (at[:-1, :-1], at[:-1, 1:], at[1:, :-1], at[1:, 1:]))
        triangles = np.concatenate([np.column_stack([a, b, c]), np.column_stack([b, d, c])]).astype(np.int32)
        triangles = triangles[np.isfinite(z.ravel())[triangles].all(axis=1)]
        vertices = np.nan_to_num(vertices)

        step = math.ceil(shape.max() / _LARGEST_TEXTURE)
        values = np.where(above.live, above.values, blurred(above.values))[::step, ::step]
        image = color_table(style.colormap)[levels(np.nan_to_num(values).astype(np.float32), style)]
        image[np.isnan(values)] = 110, 110, 110, 255
        places = np.column_stack([(j.ravel() + 0.5) / shape[1], (i.ravel() + 0.5) / shape[0]])
        return Mesh(vertices, triangles, lit(vertices * stretch, triangles, np.ones(3)), (image, places))


class MapDrawing(HorizonDrawing, draws=HorizonMap):
    icon, has_own_color = "map-outline", False


def _path(horizon: Horizon, cut: Cut) -> Path:
    """The horizon lies on the cut's grid."""
    if isinstance(cut, Fence):
        return np.column_stack([cut.axes[0].labels, horizon.z[tuple(cut.bins.T)]])
    assert isinstance(cut, Plane)
    if cut.is_map:
        return joined(contours(horizon, [cut.survey.axes[2].label(cut.index)])[0])
    return np.column_stack([cut.axes[0].labels, horizon.z.take(cut.index, cut.axis)])

"""A grid as a horizon: resampled onto a survey, or else on its own nodes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from seisloom.io.grids.grid import Grid
from seisloom.io.grids.numbers import AGAIN
from seisloom.io.layout import Reading
from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.placing import extent
from seisloom.io.surfaces.vertical import in_survey_unit, share_within, without_nulls
from seisloom.model import Axis, Horizon, InputError, Survey
from seisloom.model.survey import Unit

_SUPPORT = 0.95  # so a trace beside a hole or an edge, as at a fault, gets no pick rather than a guess


@dataclass
class _Notes:
    path: Path
    warnings: list[str]


def reader_of(title: str, parse: Callable[[Path], Grid]) -> Callable[[Path, Survey | None, SurfaceChoices], Reading]:
    def read(path: Path, survey: Survey | None, chosen: SurfaceChoices) -> Reading:
        if chosen.kind not in (None, "horizon"):
            raise InputError(f"{path}: is a grid, which holds a horizon and not {chosen.kind}. Leave out kind.")
        with np.errstate(all="ignore"):  # a damaged header is refused below
            grid = parse(path)
            is_sound = np.abs(grid.corners).max() < 1e9 and grid.spacing.min() > 1e-7
        if not is_sound:
            raise InputError(f"{path}: the header's limits or spacing put the nodes nowhere. {AGAIN}")
        return _as_horizon(path, title, grid, survey, chosen)

    return read


def _as_horizon(path: Path, title: str, grid: Grid, survey: Survey | None, chosen: SurfaceChoices) -> Reading:
    notes = _Notes(path, list(grid.warnings))
    z, nulls = without_nulls(notes, grid.values.ravel(), None, chosen)
    if np.isnan(z).all():
        raise InputError(f"{path}: every node of the grid is null. Check the null option, or export it again.")
    z, unit, decided = in_survey_unit(notes, z, "z", grid.unit, survey, chosen)
    grid = replace(grid, values=z.reshape(grid.values.shape))
    rows = [("Layout", title), ("Nodes", _nodes(grid)), ("Null", f"{int(np.isnan(z).sum()):,}")]
    if survey is None:
        survey, values = _own_survey(grid, unit), grid.values
        if not (chosen.z_unit or grid.unit):
            rows.append(("Guess", "The grid gives no unit, so z was taken for time. For depth, give z_unit."))
    else:
        values = _resampled(notes, grid, survey)
    horizon = Horizon(survey, values, chosen.name or path.stem, tuple(notes.warnings))
    rows[3:3] = [
        (horizon.name, horizon.summary),
        (survey.domain.title(), f"{np.nanmin(values):.6g} to {np.nanmax(values):.6g} {survey.unit}"),
    ]
    return Reading((horizon,), decided | {"null": nulls} | chosen.given(), rows)


def _nodes(grid: Grid) -> str:
    (rows, columns), (dy, dx), (x, y) = grid.values.shape, grid.spacing, grid.origin
    turned = f", turned {grid.rotation:.6g} degrees anticlockwise" * bool(grid.rotation)
    return f"{columns} x {rows}, {dx:.6g} x {dy:.6g} apart, from X {x:.10g}, Y {y:.10g}{turned}"


def _own_survey(grid: Grid, unit: Unit) -> Survey:
    """Rows are inlines and columns are crosslines, both from 1."""
    (rows, columns), top = grid.values.shape, int(np.floor(np.nanmin(grid.values)))
    vertical = Axis(int(np.ceil(np.nanmax(grid.values))) - top + 1, top)
    origin, a, b = ((float(x), float(y)) for x, y in (grid.origin - grid.steps.sum(axis=0), *grid.steps))
    return Survey((Axis(rows, 1), Axis(columns, 1), vertical), unit, (origin, a, b))


def _resampled(notes: _Notes, grid: Grid, survey: Survey) -> np.ndarray:
    values = np.empty(survey.shape[:2])
    for start in range(0, len(values), 256):  # inlines at a time, to bound the memory
        xy = survey.xy(survey.inlines[start : start + 256, None], survey.crosslines)
        values[start : start + 256] = grid.at(np.stack(xy, axis=-1), _SUPPORT)
    if np.isnan(values).all():
        (west, south), (east, north) = grid.corners.min(axis=0), grid.corners.max(axis=0)
        raise InputError(
            f"{notes.path}: the grid has no value at any trace. It spans X {west:.10g} to {east:.10g}, "
            f"Y {south:.10g} to {north:.10g}; the survey spans {extent(survey)}. Give the volume that it belongs to, "
            "or no survey to open it on its own nodes."
        )
    if not survey.is_placed:
        notes.warnings.append("The survey has no coordinates, so X was taken for the crossline and Y for the inline.")
    if share_within(values[np.isfinite(values)], survey) < 0.5:
        notes.warnings.append(
            f"Most of the grid lies above or below the survey's {survey.axes[2]} {survey.unit}. Check z_unit and "
            "z_positive. If it is a map of an attribute, it cannot be read as a horizon."
        )
    return values

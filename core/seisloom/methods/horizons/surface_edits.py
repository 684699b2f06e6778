"""The edits that work on a horizon as a surface: all of it, or what lies in a polygon."""

import numpy as np

from seisloom.declaration import VERTICAL, parameter
from seisloom.declaration.edits import NoEffect
from seisloom.methods.horizons.draft import FIXED, YIELDING, Draft
from seisloom.methods.horizons.events import Event, level_of, nearest_events, windows
from seisloom.methods.horizons.filling import filled, smoothed, within_outline
from seisloom.methods.horizons.picking_edits import HorizonEdit, UpToFaults
from seisloom.methods.horizons.walls import broken_links, spread
from seisloom.model import Mask

_NO_PICK = "There is no pick there."


class Fill(UpToFaults):
    """Fill the holes between picks, or all of a polygon, up to the faults and not across them."""

    verb = "fill"

    def change(self, draft: Draft) -> None:
        ground = draft.area(self) if self.corners else within_outline(draft.picked)
        holes = ground & ~draft.picked & draft.stage.job.volume.live
        z = filled(draft.samples, holes, self.walls(draft), draft.survey.shape[2])
        new = draft.free(
            holes & (z >= 0) & (z <= draft.survey.shape[2] - 1), "No hole there has picks to fill it from."
        )
        draft.pick(new, z[new], 0, YIELDING)


class Smooth(UpToFaults):
    """Smooth, but not across faults or gaps."""

    verb = "smooth"

    radius: float = parameter(3.0, "Bumps narrower than this go.", unit="traces", low=1, high=30)

    def change(self, draft: Draft) -> None:
        traces = draft.free(draft.area(self) & draft.picked, _NO_PICK)
        draft.move(
            traces, smoothed(draft.samples, traces, self.radius, self.walls(draft), draft.survey.shape[2])[traces]
        )


class Snap(HorizonEdit):
    """Move each pick to the nearest event of one kind, if there is one within reach."""

    verb, is_slow = "snap", True

    event: Event = parameter("auto", "Auto takes peaks if the picks lie mostly on the positive side, and else troughs.")
    reach: float = parameter(3.0, "How far a pick may move.", unit="samples", low=0.5, high=100)

    def change(self, draft: Draft) -> None:
        seismic, event = draft.stage.job.volume, self.event
        chosen = draft.free(draft.area(self) & draft.picked, _NO_PICK)
        traces, z = np.argwhere(chosen), draft.samples[chosen]
        if event == "auto":
            is_positive = np.median(windows(seismic, traces, np.rint(z).astype(np.int64), 0)) >= level_of(seismic)
            event = "peak" if is_positive else "trough"
        snapped = nearest_events(seismic, traces, z, event, self.reach)
        if np.isnan(snapped).all():
            raise NoEffect("No pick has such an event within reach. Give a longer reach.")
        draft.move(chosen, np.where(np.isnan(snapped), z, snapped))


class Shift(HorizonEdit):
    """Move the picks down, or up if negative."""

    verb = "shift"

    by: float = parameter(0.0, "How far down.", unit=VERTICAL, low=-100_000, high=100_000)

    def change(self, draft: Draft) -> None:
        traces = draft.free(draft.area(self) & draft.picked, _NO_PICK)
        draft.move(traces, draft.samples[traces] + self.by / draft.survey.axes[2].step)
        draft.doubt[traces] = FIXED


class Cut(UpToFaults):
    """Drop the picks near the faults, and carry each side up to the fault. That leaves each fault's gap open."""

    verb = "cut"

    width: int = parameter(3, "How far from a fault picks are not trusted.", unit="traces", low=1, high=30)

    def change(self, draft: Draft) -> None:
        if not len(walls := self.walls(draft)):
            raise NoEffect("There are no faults to cut the horizon by. Find or pick some, and choose them.")
        count, area = draft.survey.shape[2], draft.area(self) & ~draft.locked & draft.stage.job.volume.live
        bridged = spread(draft.samples, _widened(draft.picked, 2 * self.width), walls[:0], count)
        crossings = broken_links(walls, bridged, count) & ~broken_links(walls[:0], bridged, count)
        zone = draft.free(_widened(crossings[0] | crossings[1], self.width) & area, "No fault meets the horizon there.")
        holes = zone & np.isfinite(bridged) & within_outline(draft.picked)
        z = filled(np.where(zone, np.nan, draft.samples), holes, walls, count)
        draft.clear(zone)
        draft.pick(new := zone & np.isfinite(z), z[new], 0, FIXED)


def _widened(traces: Mask, by: int) -> Mask:
    from scipy.ndimage import distance_transform_edt

    return np.asarray(distance_transform_edt(~traces) <= by) if traces.any() else traces

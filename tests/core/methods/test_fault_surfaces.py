"""Faults as surfaces, picked by hand or linked from the thinned likelihood, against known planes."""

import collections

import numpy as np
import pytest

import seisloom
from seisloom.declaration import Job, find_method
from seisloom.model import ArrayVolume, Axis, Cancelled, Fault, InputError, Progress, SeisloomWarning, Survey
from support.fault_blocks import Slip, compare

FOOT = 0.3048
AXES = Axis(40, 100, 2), Axis(50, 300), Axis(60, 500.0, 4.0)
GRIDS = {  # each with the metres in one unit of XY, and of z at 3000 m/s
    "rotated": (Survey(AXES, "ms", ((5e5, 6e6), (-6, 8), (20, 15))), 1, 1.5),
    "left-handed": (Survey(AXES, "m", ((5e5, 6e6), (6, -8), (20, 15))), 1, 1),
    "feet": (Survey(AXES, "ft", ((5e5, 6e6), (40, 9), (-18, 80)), xy_unit="ft"), FOOT, FOOT),
}


def rectangle(grid, strike, dip):
    """Five sticks of four points on a plane 400 m long and 150 m down dip, made in the world and turned to labels."""
    survey, level, vertical = GRIDS[grid]
    s, d = np.radians([strike, dip])
    along = np.array([np.sin(s), np.cos(s), 0])
    down = np.array([np.cos(s) * np.cos(d), -np.sin(s) * np.cos(d), np.sin(d)])
    world = np.linspace(0, 400, 5)[:, None, None] * along + np.array([0, 20, 90, 150])[:, None] * down
    x, y = survey.xy(140, 325)
    lines = survey.lines_at(x + world[..., 0] / level, y + world[..., 1] / level)
    return np.stack([*lines, 520 + world[..., 2] / vertical], axis=-1)


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize(("strike", "dip"), [(10, 60), (125, 85), (200, 30), (340, 72)])
def test_sticks_measure_a_known_plane(grid, strike, dip):
    a, b, c, d, e = plane = rectangle(grid, strike, dip)
    on_time_slices = plane.transpose(1, 0, 2)[[2, 0, 3, 1]]
    for sticks in (plane, [c, e[::-1], a, d[::-1], b], [a[[0, 3]], c[::-1], e[[0, 1, 3]]], on_time_slices):
        fault = Fault.of_sticks("F", list(sticks), GRIDS[grid][0], velocity=3000)
        assert (fault.area, fault.strike, fault.dip) == pytest.approx((400 * 150, strike, dip), rel=1e-4)


def test_shuffled_sticks_follow_a_tight_curve():
    turns = np.radians([0, 20, 50, 70, 100, 130, 150, 180, 200])
    arc = np.stack([20 + 10 * np.sin(turns), 20 + 10 * np.cos(turns)], axis=1)
    sticks = [np.array([[*arc[n], 5], [*arc[n], 25]]) for n in np.random.default_rng(0).permutation(len(arc))]
    length = np.linalg.norm(np.diff(arc, axis=0), axis=1).sum()
    assert Fault.of_sticks("F", sticks, Survey.of((40, 40, 40)), bin_size=1).area == pytest.approx(20 * length, 1e-4)


def test_picks_are_grouped_by_fault_and_stick():
    survey = GRIDS["rotated"][0]
    seismic, plane = ArrayVolume(np.ones(survey.shape, np.float32), survey), rectangle("rotated", 125, 70)
    rows = [(10, stick, *plane[stick, point]) for point in range(4) for stick in (3, 0, 4)]
    rows += [(2, 1, 110, 310, 600), (2, 1, 110, 312, 560), (3, 1, 120, 320, 600)]
    stick, point, surface = faults = seisloom.compute("fault-sticks", seismic, points=rows, velocity=3000)
    assert [fault.name for fault in faults] == ["Pick_2", "Pick_3", "Pick_10"]
    assert np.array_equal(surface.sticks, plane[[0, 3, 4]])
    assert (surface.area, surface.strike, surface.dip) == pytest.approx((400 * 150, 125, 70), rel=1e-4)
    assert stick.area == point.area == 0 and np.isnan([stick.strike, point.dip]).all()
    assert point.middle.tolist() == [120, 320, 600]
    assert len(seisloom.compute("fault-sticks", seismic)) == 0


def test_sticks_on_a_line_have_no_area():
    rows = "1,1,1,5,3; 1,1,1,8,20; 1,2,1,12,22; 1,2,1,14,35"
    (fault,) = seisloom.compute("fault-sticks", np.ones((30, 40)), points=rows)
    assert len(fault.sticks) == 2 and fault.area == 0 and not len(fault.triangles)


def draw(shape, slips, values=(0.9, 0.8, 0.7, 0.6, 0.55)):
    """Ideal crests with a tenth of their points missing, among specks."""
    rng = np.random.default_rng(0)
    crests = np.max([value * slip.crest(shape) for slip, value in zip(slips, values, strict=False)], axis=0)
    return np.maximum(crests * (rng.random(shape) > 0.1), 0.6 * (rng.random(shape) < 0.002)).astype(np.float32)


def link(thinned, **parameters):
    return seisloom.compute("fault-surfaces", thinned, **parameters)


def assert_found(faults, slips, shape):
    pieces, cover, purity, degrees = compare(faults, [slip.points(shape) for slip in slips]).T
    assert len(faults) == len(slips) and (pieces == 1).all()
    assert cover.min() > 0.93 and purity.min() > 0.95 and degrees.max() < 2


CUBE = 70, 75, 61
CROSS = Slip((35, 37, 30), 20, 70), Slip((35, 37, 30), 100, 80, (30, 28))
SCENES = {
    "crossing": CROSS,
    "crossing at a low angle": (Slip((35, 37, 30), 35, 80), Slip((35, 37, 30), 55, 80)),
    "conjugate": (Slip((35, 37, 30), 135, 62), Slip((35, 37, 30), 315, 70)),
    "five traces apart": (Slip((35, 35, 30), 5, 65), Slip((35, 40, 30), 5, 65)),
    "an arc": (Slip((35, 30, 30), 0, 85, bend=0.016),),
    "upright, on the grid": (Slip((35, 20, 30), 90, 90),),
}


@pytest.mark.parametrize("scene", SCENES)
def test_each_fault_is_one_whole_surface(scene):
    assert_found(link(draw(CUBE, SCENES[scene])), SCENES[scene], CUBE)


def test_a_splay_does_not_take_half_of_the_main_fault():
    main, splay = Slip((35, 37, 30), 10, 75), Slip((35, 37, 30), 40, 75)
    thinned = np.maximum(0.7 * main.crest(CUBE), 0.9 * splay.crest(CUBE) * (main.on(CUBE)[0] > 0))
    assert sorted(round(fault.strike) for fault in link(thinned)) == pytest.approx([10, 40], abs=1)


def test_a_mesh_is_a_disc_on_the_fault_and_its_sticks_span_it():
    slip = Slip((35, 37, 30), 25, 68, (32, 27))
    thinned = draw(CUBE, [slip])
    thinned[24:34, :, 24:34] = 0  # a hole
    (fault,) = link(thinned, bin_size=10)
    assert fault.area == pytest.approx(np.pi * 320 * 270 / np.sin(np.radians(68)), rel=0.1)
    thinned[42:48] = 0  # a gap from top to bottom
    (fault,) = link(thinned, bin_size=10)
    assert fault.confidence == pytest.approx(0.9, abs=0.01)
    s, d = np.radians([25, 68])
    normal = np.array([-np.sin(s) * np.sin(d), np.cos(s) * np.sin(d), -np.cos(d)])
    assert np.abs((fault.vertices - (36, 38, 30)) @ normal).max() < 0.6

    edges = collections.Counter(map(frozenset, fault.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).tolist()))
    assert max(edges.values()) == 2 and len(fault.vertices) - len(edges) + len(fault.triangles) == 1  # Euler

    assert all(2 <= len(stick) <= 6 and (np.diff(stick[:, 2]) > 0).all() for stick in fault.sticks)
    steps = np.diff([stick.mean(axis=0) @ (np.cos(s), np.sin(s), 0) for stick in fault.sticks])
    assert (np.abs(steps - 7.5 * np.sign(steps[0])) < 4).all()
    again = Fault.of_sticks("F", fault.sticks, Survey.of(CUBE), bin_size=10)
    assert (again.area, again.strike, again.dip) == pytest.approx((fault.area, 25, 68), rel=0.1)


def test_surfaces_are_measured_in_the_world():
    survey = Survey((Axis(70, 100, 2), Axis(75, 300), Axis(61, 500.0, 4.0)), "ms", ((0, 0), (10, 0), (0, 30)))
    (fault,) = link(ArrayVolume(draw(CUBE, [Slip((35, 37, 30), 0, 63.435)]), survey), velocity=3000)
    # Inlines count eastward, and the fault goes 15 m north for each 6 m down.
    assert (fault.strike, fault.dip) == pytest.approx((270, np.degrees(np.arctan2(6, 15))), abs=0.5)
    assert fault.area == pytest.approx(69 * 20 * 60 * np.hypot(6, 15), rel=0.02)


def test_limits_and_deletions_choose_among_the_same_surfaces():
    thinned = draw(CUBE, CROSS)
    first, second = link(thinned)
    assert (first.name, second.name) == ("Fault_1", "Fault_2") and first.area > second.area
    for limit in ({"min_size": 58}, {"min_confidence": 0.85}, {"threads": 2, "deleted": [second.middle.round(3)]}):
        (kept,) = link(thinned, **limit)
        assert kept.name == "Fault_1" and kept.vertices.tobytes() == first.vertices.tobytes()
    # Both middles lie where the faults cross.
    assert [f.name for f in link(thinned, deleted=[first.middle.round(3)], min_size=30, velocity=2500)] == ["Fault_2"]
    assert [f.name for f in link(thinned, deleted=[second.middle.round(3)], min_size=58)] == ["Fault_1"]
    assert [f.name for f in link(thinned, deleted=[(11, 29, 30)])] == ["Fault_2"]
    assert len(link(thinned, deleted=[(11, 35, 30), (900, 0, -5)])) == 2
    with pytest.warns(SeisloomWarning, match="Lower min_size"):
        assert not len(link(thinned, min_size=200))


@pytest.mark.parametrize("axes", [(0, 1, 2), (1, 0, 2)])
def test_a_line_gives_one_stick_for_each_fault(axes):
    slips = Slip((0, 40, 45), 0, 65), Slip((0, 44, 45), 180, 70), Slip((0, 100, 45), 0, 85, (9, 25))
    faults = link(draw((1, 120, 90), slips).transpose(axes))
    assert [(len(fault.sticks), fault.area, len(fault.triangles)) for fault in faults] == [(1, 0, 0)] * 3
    slopes = sorted(np.polyfit(f.sticks[0][:, 2], f.sticks[0][:, axes[1]], 1)[0] for f in faults)
    assert slopes == pytest.approx(1 / np.tan(np.radians([110, 85, 65])), abs=0.03)
    assert np.ptp(faults[1].vertices[:, 2]) > 80


@pytest.mark.parametrize("shape", [(1, 1, 1), (2, 3, 4), (1, 1, 50), (20, 20, 40)])
def test_nothing_gives_no_faults(shape):
    assert not len(link(np.zeros(shape)))


def test_other_volumes_are_refused_with_the_cure():
    blurred = np.exp(-((CROSS[0].on(CUBE)[0] / 2) ** 2)) * (np.abs(CROSS[0].on(CUBE)[0]) < 3)
    for volume, cause in ((blurred - 0.5, "outside 0 to 1"), (blurred, "not thinned"), (blurred[35], "not thinned")):
        with pytest.raises(InputError, match=f"{cause}.*Run fault-likelihood"):
            link(volume)


def test_linking_reports_progress_and_can_be_cancelled():
    method, fractions = find_method("fault-surfaces"), []
    progress = Progress(lambda done: (fractions.append(done), done > 0.25 and progress.cancel()))
    with pytest.raises(Cancelled):
        method.function(Job({"thinned": ArrayVolume(draw(CUBE, CROSS))}, progress=progress), method.parse({}))
    assert fractions == sorted(fractions) and len(fractions) > 3


@pytest.mark.parametrize(("point", "words"), [((35e6, 2010, 900), "inline 35000000"), ((1005, 2010, 0.9), "time 0.9")])
def test_a_stick_outside_the_survey_is_named(small, point, words):
    with pytest.warns(seisloom.SeisloomWarning, match=f"1 of 2 points lie outside .* at {words},"):
        seisloom.compute("fault-sticks", small.seismic, points=[(1, 1, 1005, 2010, 840), (1, 1, *point)])

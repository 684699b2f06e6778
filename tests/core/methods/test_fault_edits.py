"""Hand work on faults, with planes whose measures are known."""

import functools

import numpy as np
import pytest

import seisloom
from seisloom.model import ArrayVolume, Axis, Faults, InputError, SeisloomWarning, Survey
from support.models import layered

SURVEY = Survey((Axis(41), Axis(60), Axis(101)), "m", ((0, 0), (0, 10), (10, 0)))
CUBE = ArrayVolume(np.ones(SURVEY.shape), SURVEY)
WALL = "start 0,20,0 0,20,100; stick 0,20,0 40,20,0 40,20,100"  # 400 m long and 100 m tall


def edit(edits, seismic=CUBE, **inputs):
    return seisloom.compute("edit-faults", seismic, edits=edits, **inputs)


@functools.cache
def found():
    seismic = layered((64, 96, 80), seed=2, faults=3, noise=0.1).seismic
    probability, thinned = seisloom.compute("fault-probability", seismic)
    return seismic, probability, thinned, seisloom.compute("fault-surfaces", thinned, seismic)


def text(*points):
    return " ".join(",".join(map(str, each)) for each in points)


def test_a_node_goes_between_its_neighbours_or_at_an_end():
    (fault,) = edit("start 5,20,30 5,22,70; node 5,20,30 5,25,50; node 5,20,30 5,19,10; node 5,20,30 5,22,90")
    assert fault.sticks[0][:, 2].tolist() == [10, 30, 50, 70, 90]


def test_nodes_are_moved_and_dropped():
    (fault,) = edit(f"{WALL}; move 0,20,100 0,30,100; move 40,20,100 40,30,100")
    assert fault.dip == 45 and fault.area == pytest.approx(400 * 100 * 2**0.5, rel=1e-4)
    assert edit(f"{WALL}; drop 40,20,100")[0].area == 20_000 and not len(edit("start 1,1,1; drop 1,1,1"))


def test_sticks_on_time_slices_and_sections_span_one_surface():
    (fault,) = edit(f"{WALL}; stick 0,20,0 5,20,40 20,20,40 35,20,40; stick 0,20,0 5,20,70 35,20,70")
    assert fault.area == pytest.approx(40_000) and fault.dip == 90


def test_split_merge_and_trim():
    across = "0,20,0 0,0,30 0,50,30 9,0,30"
    halves = edit(f"{WALL}; split {across}")
    assert [(each.name, each.area) for each in halves] == [("Pick_1", 28_000), ("Pick_2", 12_000)]
    assert [each.area for each in edit(f"{WALL}; trim {across}")] == [28_000]
    assert [each.area for each in edit(f"{WALL}; split 0,20,0 10,0,0 10,50,0 10,0,9")] == [30_000, 10_000]
    assert edit("start 0,20,0 0,20,100; start 40,20,0 40,20,100; merge 0,20,0 40,20,0")[0].area == 40_000


def test_names_and_colours_are_text_and_are_stored():
    faults = edit([*WALL.split("; "), """rename name="O'Neil; =1 ø" 0,20,0""", "paint color=#00FF7f 0,20,0"])
    (fault,) = Faults.unpack(faults.pack(), SURVEY)
    assert (fault.name, fault.color) == ("O'Neil; =1 ø", "#00ff7f")
    with pytest.raises(InputError, match="is no colour"):
        edit("paint color=red 0,20,0")
    with pytest.warns(SeisloomWarning, match="No fault passes there"):
        assert len(edit(f"{WALL}; delete 9,50,50")) == 1


def test_found_faults_keep_their_meshes_and_throws():
    seismic, _, _, faults = found()
    one, other, third = faults
    middle, down = one.middle, np.array([0, 0, 1])
    plane = text(middle, middle, middle + (1, 0, 0), middle + (0, 1, 0))  # noqa: RUF005
    upper, lower, *rest = edit(f"split {plane}", seismic, original=faults)
    assert upper.area + lower.area == pytest.approx(one.area, rel=1e-4) and rest == [other, third]
    assert len(lower.throws) == len(lower.vertices) and lower.throw > 0

    merged, kept, _ = mixed = edit(
        f"merge {text(middle, other.middle)}; start {text(middle + down)}", seismic, original=faults
    )
    assert merged.area == pytest.approx(one.area + other.area, rel=1e-4) and kept is third
    assert [each.throws is None for each in Faults.unpack(mixed.pack(), seismic.survey)] == [False, False, True]

    moved = (
        edit(f"move {text(middle, middle + np.array([0, 3, 0]))}", seismic, original=faults)[0].vertices - one.vertices
    )
    assert moved[:, 1].max() == 3 and moved[:, 1].min() < 0.1 and not moved[:, ::2].any()


@pytest.mark.parametrize("attribute", [1, 2], ids=["probability", "thinned"])
def test_one_click_extracts_one_fault(attribute):
    seismic, wanted = found()[0], found()[3][1]
    (fault,) = edit(f"extract {text(wanted.middle)}", seismic, attribute=found()[attribute])
    assert fault.area == pytest.approx(wanted.area, rel=0.25) and fault.dip == pytest.approx(wanted.dip, abs=2)
    assert fault.throw == pytest.approx(wanted.throw, rel=0.2)
    with pytest.raises(InputError, match="no fault probability"):
        edit(f"extract {text(wanted.middle)}", seismic, attribute=seismic)


def test_a_low_fault_with_a_bend_keeps_its_dip():
    sticks = [f"{i},{j},40 {i},{j + 1},60" for i, j in ((0, 30), (20, 20), (40, 30))]
    (fault,) = edit(f"start {sticks[0]}; stick 0,30,40 {sticks[1]}; stick 0,30,40 {sticks[2]}")
    assert fault.dip == pytest.approx(np.degrees(np.arctan(2 / np.cos(np.arctan(0.5)))), abs=0.5)

"""Correcting horizons and faults with the mouse."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QToolButton

import seisloom
from seisloom.display.kinds.faults import fault_color
from support.user import count

HORIZON, FAULTS = "edit-horizon:horizon", "edit-faults:faults"


def feature(user, reference=HORIZON):
    return user.scene.layers[reference].feature


def test_a_clean_faulted_horizon_on_f3_is_corrected_exported_and_re_run(launch, f3_path, tmp_path):
    user = launch(f3_path)
    section, above, surface = user.slices[0].canvas, user.window.workspace.horizon.canvas, user.window.horizon_menu
    user.command("Fault surfaces")
    user.type(user.slices[0].stepper.number, "341")
    user.command("Pick a horizon")
    for crossline, z in ((385, 716), (475, 708), (505, 712), (522, 740), (538, 764), (558, 780)):
        user.click_at(section, crossline, z)
    tracked = feature(user).z
    assert np.isfinite(tracked).mean() > 0.9

    user.use("Draw")
    user.stroke(section, (460, 640), (465, 640), (470, 640))  # a spike, to be put right
    assert np.abs(feature(user).z[41, 101:110] - 640).max() < 3
    user.use("Erase")
    user.stroke(above, (459, 341), (465, 341), (471, 341))
    user.choose(surface, "Fill holes")
    assert np.abs(feature(user).z - tracked)[36:47, 95:116].max() < 4
    user.choose(surface, "Cut at the faults…")
    user.reply()
    user.choose(surface, "Fault polygons")
    z, polygons = feature(user).z, feature(user, "fault-polygons:polygons")
    assert np.isfinite(z).mean() > 0.9 and np.nanpercentile(np.abs(np.diff(z)), 99.9) < 8
    assert sum(np.ptp(each.corners[:, 0]) > 100 for each in polygons) >= 4 and count(above, "#c9d1db") > 80

    for reference, name in (("fault-polygons:polygons", "gaps.csv"), (HORIZON, "top.dat")):
        user.select(reference)
        user.command("Export…", wait=False)
        user.choose_file(tmp_path / name)
    user.command("Save", wait=False)
    user.choose_file(tmp_path / "p.seisloom")
    user.command("Re-run all")
    assert "5 of 5 identical" in user.message
    np.testing.assert_allclose(seisloom.open(tmp_path / "top.dat", survey=user.scene.survey).z, z, atol=1e-4)


def test_an_imported_horizon_is_edited_as_a_copy(user, tmp_path):
    text = "\n".join(f"{i} {j} 900" for i in range(1000, 1020) for j in range(2000, 2040))
    (tmp_path / "top.txt").write_text(text)
    user.bring_in(tmp_path / "top.txt")
    user.command("Map along a horizon…")
    user.click(user.window.methods.compute)
    assert user.scene.mapped.name == "Amplitude on top"
    user.command("Pick a horizon")
    user.use("Polygon")
    above = user.window.workspace.horizon.canvas
    for corner in ((2005, 1005), (2015, 1005), (2015, 1015), (2005, 1015)):
        user.click_at(above, *corner, double=corner == (2005, 1015))
    user.click(user.window.strip.buttons["Erase inside"])
    assert feature(user).count == feature(user, "horizon-map:map").count == 800 - 121
    assert not user.scene.layers["top"].visible and (tmp_path / "top.txt").read_text() == text
    user.command("Undo")
    assert user.scene.layers["top"].visible and feature(user, "horizon-map:map").count == 800
    user.command("Redo")
    assert user.scene.layers[HORIZON].visible and not user.scene.layers["top"].visible


def test_slips_get_a_message_and_change_nothing(user):
    section, above = user.slices[0].canvas, user.window.workspace.horizon.canvas
    user.command("Pick a horizon")
    user.choose(user.window.horizon_menu, "Fill holes")
    assert "no horizon to work on" in user.message
    user.click_at(section, 2020, 944)
    user.choose(user.window.horizon_menu, "Lock")
    recipe = user.session.recipe
    user.click(section.viewport(), QPoint(5, 5))
    assert "outside the survey" in user.message
    user.use("Erase")
    user.click_at(section, 2020, 944)
    assert "locked" in user.message
    user.use("Polygon")
    user.click_at(above, 2010, 1010, double=True)
    assert "encloses nothing" in user.message
    user.choose(user.window.horizon_menu, "Fault polygons")
    assert "No faults are ticked" in user.message
    user.command("Calculator for volumes…")
    user.type(user.window.methods.form.fields["formula"][0], "a +* 2")
    assert "'*'" in user.window.methods.note.text() and not user.window.methods.compute.isEnabled()
    assert user.session.recipe == recipe


def test_drawing_follows_an_arbitrary_line_round_its_bend_and_a_flattened_section_picks_true(user):
    user.scene.set_marks(fence=((1002, 2002), (1002, 2022), (1018, 2022)))
    user.command("Pick a horizon")
    user.use("Draw")
    fence = user.window.workspace.fence.canvas
    along = fence.picture.cut.axes[0]
    user.click_at(fence, along.first, 860)
    user.click_at(fence, along.last, 1000, double=True)
    z = feature(user).z
    assert np.isfinite(z[2, 2:23]).all() and np.isfinite(z[2:19, 22]).all() and np.isfinite(z).sum() == 37

    user.choose(user.window.horizon_menu, "Flatten the sections on it")
    (line,) = fence.picture.linework.lines
    assert np.ptp(line.path[:, 1]) < 1e-6 and "Flattened" in fence.picture.cut.labels[1]
    row = user.scene.survey.axes[2].nearest(line.path[0, 1])
    expected = seisloom.compute("horizon-map", user.scene.layers["small"].volume, feature(user)).values
    assert (
        np.corrcoef(fence.picture.layers[0].slice.values[row], expected[tuple(fence.picture.cut.true.bins.T)])[0, 1]
        > 0.9
    )
    user.press(fence, Qt.Key.Key_Escape)
    user.click_at(fence, along.first, line.path[0, 1])
    assert abs(user.scene.survey.samples[user.scene.cursor[2]] - 860) <= 4


@pytest.fixture
def picked(user):
    user.command("Pick fault sticks")
    for inline in (4, 12):
        user.scene.move({0: inline})
        user.wait()
        for crossline, z in ((2010, 840), (2016, 1040)):
            user.click_at(user.slices[0].canvas, crossline, z)
    return user


def test_nodes_are_inserted_dragged_and_deleted(picked):
    user, section = picked, picked.slices[0].canvas

    def nodes():
        return feature(user, FAULTS)[0].sticks[1][:, 1].tolist()

    user.click_at(section, 2015, 940)
    assert nodes() == [2010, 2015, 2016]
    user.stroke(section, (2015, 940), (2020, 940), (2025, 940))
    assert nodes() == [2010, 2025, 2016] and not section.is_zoomed
    user.choose(user.right_click(section, 2025, 940), "Delete this node")
    assert nodes() == [2010, 2016]
    user.scene.move({0: 15})
    user.wait()
    assert [each.is_faint for each in section.picture.linework.lines] == [True]

    user.click(user.window.strip.buttons["Next fault"])
    for place in ((2030, 1004), (2033, 1018)):
        user.click_at(user.slices[2].canvas, *place)
    assert feature(user, FAULTS)[1].sticks[0][:, :2].tolist() == [[1004, 2030], [1018, 2033]]


def test_a_fault_is_renamed_coloured_split_merged_and_trimmed(picked):
    user, section, panel = picked, picked.slices[0].canvas, picked.window.faults
    user.choose(user.right_click(section, 2013, 940), "Pick_1", "Rename…")
    color = fault_color(feature(user, FAULTS)[0])
    user.reply("Main <b>")
    assert fault_color(feature(user, FAULTS)[0]) == color
    user.choose(user.right_click(section, 2013, 940), "Main <b>", "Colour…")
    user.dialog(QColorDialog).setCurrentColor(QColor("#00ff80"))
    user.dialog(QColorDialog).accept()
    user.wait()
    assert count(section, "#00ff80") > 100 and panel.rows[0].text(0) == "Main <b>"

    area = feature(user, FAULTS)[0].area
    user.use("Split")
    user.stroke(section, (2005, 900), (2012, 900), (2020, 900))
    assert [round(each.area / area, 1) for each in feature(user, FAULTS)] == [0.7, 0.3]
    panel.table.selectAll()
    user.choose(panel.commands, "Merge")
    assert [each.area for each in feature(user, FAULTS)] == pytest.approx([area], rel=0.05)
    user.use("Trim")
    user.stroke(section, (2005, 1000), (2012, 1000), (2020, 1000))
    assert feature(user, FAULTS)[0].bounds[1, 2] == pytest.approx(1000, abs=3)


def test_a_click_on_the_fault_map_extracts_that_fault(launch, f3_path):
    user = launch(f3_path)
    user.command("Pick fault sticks")
    user.use("Extract")
    user.click_at(user.slices[0].canvas, 496, 790)
    assert "Fault map first" in user.message
    user.command("Fault map")
    user.type(user.slices[0].stepper.number, "341")
    user.command("Pick fault sticks")
    user.use("Extract")
    user.click_at(user.slices[0].canvas, 496, 790)
    (fault,) = feature(user, FAULTS)
    assert np.ptp(fault.vertices[:, 0]) > 100 and np.ptp(fault.vertices[:, 1]) < 25


def test_a_horizon_is_tracked_again_when_the_found_fault_that_stopped_it_is_deleted(launch, f3_path):
    user = launch(f3_path)
    section = user.slices[0].canvas
    user.command("Fault surfaces")
    user.type(user.slices[0].stepper.number, "341")
    user.command("Pick a horizon")
    user.click_at(section, 469, 812)
    before = feature(user).count
    user.command("Pick fault sticks")
    user.use("Delete")
    user.click_at(section, 496, 800)
    user.until(lambda: feature(user) is not None and feature(user).count > before + 500)
    assert user.window.session.recipe["edit-horizon"].inputs["faults"] == FAULTS


def test_throw_has_a_colour_bar_and_panels_close(opengl, launch, f3_path, tmp_path):
    user = launch(f3_path)
    user.command("Fault surfaces")
    key = user.window.faults.key
    assert key.isVisible() and key.layer.style.high == max(f.throw for f in user.scene.current.feature if f.throw > 0)
    user.choose(user.window.workspace.cube.figure_menu, "Save image…")
    user.choose_file(tmp_path / "cube.svg")
    assert "fault-surfaces: throw (ms)" in (tmp_path / "cube.svg").read_text()
    user.command("Crossplot")
    user.click(user.window.crossplot_dock.titleBarWidget().findChild(QToolButton))
    assert not user.window.crossplot_dock.isVisible()

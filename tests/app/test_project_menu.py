import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import seisloom
from seisloom_app.dialogs.import_dialog import ImportDialog

STEPS = ("pwd-dip", "structure-smooth:amplitude", "fault-likelihood")


@pytest.fixture
def mapped(user, tmp_path):
    """A saved chain of steps, with a figure of it."""
    for method in ("pwd-dip", "structure-smooth", "fault-likelihood"):
        user.compute(method)
    user.slices[2].figure_requested.emit(user.slices[2], True)
    user.choose_file(tmp_path / "map.png")
    user.command("Save")
    user.choose_file(tmp_path / "p.seisloom")
    return user


def states(user):
    return [user.state(each) for each in STEPS]


def test_steps_clean_burn_and_build(mapped, tmp_path):
    assert states(mapped) == ["fresh"] * 3 and mapped.scene.selected == "fault-likelihood:likelihood"
    picture = (tmp_path / "map.png").read_bytes()
    mapped.command("Clean")
    assert states(mapped) == ["cleaned", "cleaned", "fresh"]
    mapped.command("Verify")
    assert states(mapped) == ["identical"] * 3
    mapped.command("Remove all results…")
    mapped.answer("Remove")
    assert states(mapped)[2] == "stale" and not (tmp_path / "map.png").exists()
    (tmp_path / "map.png").write_text("mine")
    mapped.command("Build")
    mapped.answer("Replace")
    assert states(mapped) == ["fresh"] * 3 and (tmp_path / "map.png").read_bytes() == picture


def test_report_copy_and_another_survey(mapped, tmp_path):
    mapped.command("Report…")
    mapped.choose_file(tmp_path / "report.html")
    mapped.answer("Close")
    assert "3 of 3 results repeat" in (tmp_path / "report.html").read_text()
    mapped.command("Copy as Python")
    names = {}
    exec(QApplication.clipboard().text(), names)
    assert np.array_equal(names["fault_likelihood"].likelihood, mapped.scene.current.volume)

    seisloom.save(seisloom.synthetic.survey((12, 14, 40)).seismic, tmp_path / "other.sgy")
    mapped.command("Apply to another survey…")
    mapped.choose_file(tmp_path / "other.sgy")
    mapped.click(mapped.dialog(ImportDialog).ok)
    mapped.choose_file(tmp_path / "other.seisloom")
    assert states(mapped) == ["fresh"] * 3 and mapped.scene.survey.shape == (12, 14, 40)
    assert (tmp_path / "other_map.png").exists()

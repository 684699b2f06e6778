"""Grids, meshes and polygons through the window's import dialog."""

import numpy as np
import pytest

import seisloom
from seisloom.model import Horizon
from seisloom_app.dialogs.surface_dialog import SurfaceDialog


def imported(user, path, kind=None):
    user.window.files.open(path)
    dialog = user.dialog(SurfaceDialog)
    user.wait()
    if kind:
        dialog.words["kind"].setCurrentText(kind)
        user.wait()
    user.click(dialog.accept_button)
    user.wait()
    return user.scene.layers[user.session.recipe.sources[-1].id].feature


def test_a_binary_grid_is_imported(user, small, tmp_path):
    survey = small.seismic.survey
    z = survey.samples[30] + np.indices(survey.shape[:2]).sum(axis=0) / 4
    seisloom.save(Horizon(survey, z), tmp_path / "top.gri")
    assert np.allclose(imported(user, tmp_path / "top.gri").z, z)


@pytest.mark.parametrize("kind", ["horizon", "faults", "polygons"])
def test_the_dialog_decides_what_blocks_are(user, small, tmp_path, kind):
    z = small.seismic.survey.samples[[10, 30, 50]]
    block = f"{{0}} 2002 {z[0]}\n{{0}} 2006 {z[1]}\n{{1}} 2010 {z[2]}\n\n"
    (tmp_path / "blocks.txt").write_text(block.format(1002, 1004) + block.format(1010, 1012))
    feature = imported(user, tmp_path / "blocks.txt", kind)
    assert (feature.kind, feature.count) == (kind, 6)

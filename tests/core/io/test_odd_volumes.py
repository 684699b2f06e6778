"""The public collection of odd files: each is read as its `expected.tsv` says, and exports are read by others."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import obspy
import pytest
import segyio
import xtgeo

import seisloom
from seisloom.model import SeisloomWarning
from seisloom_app.cli import run

pytestmark = pytest.mark.filterwarnings("ignore::seisloom.model.SeisloomWarning")


@pytest.fixture
def odd(data):
    return lambda name, **choices: seisloom.open(data / "odd-files" / name, **choices)


def warned(action):
    with warnings.catch_warnings(record=True, action="always") as caught:
        action()
    return " ".join(str(each.message) for each in caught if each.category is SeisloomWarning)


@pytest.mark.parametrize(
    ("name", "first", "last", "step", "unit"),
    [
        ("depth_petrel.sgy", 0, 195, 5, "m"),
        ("depth_opendtect.sgy", 0, 195, 5, "m"),
        ("time_after_psdm.sgy", 0, 156, 4, "ms"),
        ("trid25_depth.sgy", 0, 295, 5, "m"),
        ("plain_section.su", 0, 156, 4, "ms"),
        ("depth_d1.su", 500, 890, 10, None),
        ("su_depth_suttoz.su", 500, 1090, 10, "m"),
        ("rsf_feet_word.rsf", None, None, None, "ft"),
        ("comment.rsf", None, None, 4, "ms"),
    ],
)
def test_vertical_axes(odd, name, first, last, step, unit):
    survey = odd(name).survey
    axis, right = survey.axes[2], (first, last, step, unit)
    found = axis.first, axis.last, axis.step, survey.unit
    assert [a for a, b in zip(found, right, strict=True) if b is not None] == [b for b in right if b is not None]


@pytest.mark.parametrize(
    ("name", "shape", "first"),
    [
        ("../wells/f3_well_line.sgy", (1, 1169, 463), None),
        ("blank_padding.sgy", (20, 20, 20), (100, 200)),
        ("trailing_zeros.sgy", (8, 10, 51), (100, 200)),
        ("offset_bytes_9_21.sgy", (8, 10, 40), (100, 200)),
        ("plain_section.su", (1, 32, 40), None),
        ("xr_descending.zarr", (6, 8, 60), (100, 200)),
        ("xr_itx.zarr", (6, 8, 60), (100, 200)),
        ("rsf_inline_axis2.rsf", (6, 8, 60), (100, 200)),
        ("trailer_minus1.sgy", (6, 8, 60), (100, 200)),
        ("tape_label.sgy", (6, 8, 60), (100, 200)),
    ],
)
def test_grids(odd, name, shape, first):
    volume = odd(name)
    assert volume.shape == shape
    assert first in (None, (volume.survey.inlines[0], volume.survey.crosslines[0]))


@pytest.mark.parametrize(
    ("name", "low", "high", "within"),
    [
        ("velocity_ieee_labelled_ibm.sgy", 1503.77, 4585.95, 0.01),
        ("mixed_order.su", -123.51, 134.05, 0.01),
        ("xr_packed.zarr", -1.04, 1.05, 0.01),
        ("weight_int16.sgy", -1044, 1048, 1),
        ("pairswap.sgy", -1044, 1048, 1),
        ("zgy_zfp.zgy", -1044, 1048, 50),
    ],
)
def test_values(odd, name, low, high, within):
    samples = np.asarray(odd(name))
    assert (samples.min(), samples.max()) == pytest.approx((low, high), abs=within)


@pytest.mark.parametrize(
    ("name", "choices", "xy", "bins"),
    [
        ("ibm_xy.sgy", {}, (450000, 6700000), (25, 12.5)),
        ("scalar_zero_cm.sgy", {"xy_scalar": -100}, (450000, 6700000), (25, 12.5)),
        ("ext1_xy.sgy", {}, (500000.25, 6000000.25), (25, 25)),
    ],
)
def test_coordinates(odd, name, choices, xy, bins):
    survey = odd(name, **choices).survey
    assert survey.xy(100, 200) == pytest.approx(xy, abs=0.5 if name.startswith("ibm") else 0.01)
    assert np.hypot(*survey.bin_vectors.T) == pytest.approx(bins, abs=0.05)


def test_a_random_line_keeps_its_path(odd):
    assert odd("../wells/f3_well_line.sgy").survey.xy(1, 37) == pytest.approx((606552.3, 6080128.9), abs=0.1)


def test_turned_zarr_stores_hold_one_cube_at_one_place(odd):
    a, b = odd("xr_descending.zarr"), odd("xr_itx.zarr")
    assert np.array_equal(a, b)
    assert [each.survey.xy(inline, 200)[0] for each in (a, b) for inline in (100, 105)] == pytest.approx(
        [500000, 500125] * 2
    )


def test_what_is_doubtful_is_said(odd):
    assert "--xy-scalar" in warned(lambda: odd("scalar_zero_cm.sgy"))
    assert "zero" in warned(lambda: odd("trailing_zeros.sgy"))
    assert "will be wrong" not in warned(lambda: odd("angles_flag_utm.sgy"))
    assert odd("zgy_ftUS.zgy").survey.xy_unit == "ft"


def test_undefined_samples_spoil_no_slope_around_them(data, tmp_path, capsys):
    assert run(["compute", "pwd-dip", str(data / "odd-files/undefined_1e30.sgy"), "-o", str(tmp_path / "d.npy")]) == 0
    slopes = np.load(min(tmp_path.glob("d*.npy")))
    slopes[4:13, 5:14] = 0
    assert np.abs(slopes).max() < 0.05
    assert "1e30" in capsys.readouterr().err


def test_a_cube_without_a_live_trace_is_reported(data, tmp_path, capsys):
    run(["compute", "semblance", str(data / "odd-files/nan.npy"), "-o", str(tmp_path / "o.sgy")])
    assert "no live trace" in capsys.readouterr().err.lower()


def test_a_stack_with_offsets_is_exported_as_a_stack(odd, tmp_path):
    seisloom.save(volume := odd("offset_varies.sgy"), tmp_path / "out.sgy")
    assert np.array_equal(segyio.tools.cube(tmp_path / "out.sgy"), volume)
    assert np.array_equal(xtgeo.cube_from_file(tmp_path / "out.sgy").values, volume)


@pytest.mark.parametrize(
    ("name", "choices", "target", "word"),
    [
        ("depth_step_40.sgy", {}, "out.sgy", "interval"),
        ("survey.sgy", {"start": 1000.5}, "out.sgy", "1000.5"),
        ("line_crooked.sgy", {}, "out.rsf", "path"),
        ("line_crooked.sgy", {}, "out.zgy", "path"),
    ],
)
def test_an_export_says_what_it_cannot_hold(odd, tmp_path, name, choices, target, word):
    volume = odd(name, **choices)
    assert word in warned(lambda: seisloom.save(volume, tmp_path / target))


@pytest.mark.parametrize(("flags", "order"), [([], "<"), (["--big-endian"], ">")])
def test_obspy_reads_seismic_unix_in_either_order(data, odd, tmp_path, flags, order):
    assert run(["convert", str(data / "odd-files/survey.sgy"), str(tmp_path / "out.su"), *flags]) == 0
    volume, stream = odd("survey.sgy"), obspy.read(tmp_path / "out.su", "SU", byteorder=order)
    assert np.array_equal(np.reshape([trace.data for trace in stream], volume.shape), volume)
    assert stream[0].stats.delta == volume.survey.axes[2].step / 1000
    assert stream[0].stats.su.trace_header.delay_recording_time == volume.survey.axes[2].first


@pytest.mark.parametrize("name", ["depth_petrel.sgy", "blank_padding.sgy", "weight_int16.sgy"])
def test_an_older_project_keeps_its_reading_and_is_offered_the_better(data, tmp_path, capsys, name):
    shutil.copy(data / "odd-files" / name, tmp_path)
    project = shutil.copy(Path(__file__).parents[2] / "fixtures" / "older-guesses" / f"{name}.seisloom", tmp_path)
    assert run(["verify", str(project)]) == 0
    assert "now looks wrong" in capsys.readouterr().err

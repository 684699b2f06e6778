from pathlib import Path

import numpy as np
import pytest
import segyio
import xarray

import seisloom
from seisloom.engine.buffer import Buffered
from seisloom.io.cache import cache_size, clear_cache
from seisloom.model import ArrayVolume, Progress


@pytest.fixture
def ragged(small):
    cube = np.array(small.seismic)
    cube[:4, :5] = 0
    return ArrayVolume(cube, small.seismic.survey)


@pytest.mark.parametrize("extension", [".sgy", ".su", ".rsf", ".H", ".zarr", ".zgy"])
def test_every_format_keeps_samples_and_geometry(ragged, tmp_path, extension):
    for _ in range(2):
        seisloom.save(ragged, tmp_path / f"out{extension}", inlines=(1002, 1020), samples=(820, 1000), memory="100KB")
    back = seisloom.open((tmp_path / f"out{extension}").rename(tmp_path / "any name"))
    assert np.array_equal(back, ragged[2:21, :, 5:51]) and np.array_equal(back.live, ragged.live[2:21])
    assert (back.survey.inlines[0], back.survey.crosslines[0], *back.survey.samples[:2]) == (1002, 2000, 820, 824)
    assert back.survey.unit == "ms"
    assert np.allclose(back.survey.xy(1010, 2030), ragged.survey.xy(1010, 2030), atol=0.3, rtol=0)
    assert [path.name for path in tmp_path.iterdir()] == ["any name"]


@pytest.mark.parametrize("ibm", [False, True])
def test_a_second_reader_agrees(ragged, tmp_path, ibm):
    seisloom.save(ragged, tmp_path / "out.sgy", ibm=ibm)
    file = pytest.importorskip("segy").SegyFile(str(tmp_path / "out.sgy"))
    assert np.allclose(file.sample[:].reshape(ragged.shape), ragged, rtol=1e-6, atol=0)
    assert (file.header[41]["inline"], file.header[41]["crossline"], file.sample_interval) == (1001, 2001, 4000)
    assert "189-192" in file.text_header


def test_segyio_reads_our_seismic_unix(small, tmp_path):
    seisloom.save(small.seismic, tmp_path / "out.su")
    with segyio.su.open(tmp_path / "out.su", endian="little") as file:
        assert np.array_equal(segyio.tools.cube(file), small.seismic) and file.samples[0] == 800


def test_a_single_crossline_keeps_its_headers(data, tmp_path):
    line = seisloom.open(data / "lines" / "penobscot_xl1155.sgy")
    assert line.shape == (1, 601, 1501)
    seisloom.save(seisloom.compute("semblance", line), tmp_path / "out.sgy")
    with segyio.open(line.path) as source, segyio.open(tmp_path / "out.sgy") as export:
        for byte in (9, 71, 73, 181, 185, 189, 193):
            assert np.array_equal(export.attributes(byte)[:], source.attributes(byte)[:])
    seisloom.save(line, tmp_path / "line.zarr")
    seisloom.save(seisloom.open(tmp_path / "line.zarr"), tmp_path / "out.sgy")
    with segyio.open(tmp_path / "out.sgy") as export:
        assert (export.ilines[0], *export.xlines) == (1000, 1155) and b"crosslines 1155 to" in export.text[0]


def test_xarray_sees_labelled_axes(ragged, tmp_path):
    coherence = seisloom.compute("semblance", ragged)
    seisloom.save(coherence, tmp_path / "out.zarr")
    with xarray.open_zarr(tmp_path / "out.zarr", chunks=None) as stored:
        for array in (stored["coherence"], coherence.to_xarray()):
            assert array.sel(inline=1010, crossline=2005, time=900) == coherence[10, 5, 25]
            assert array.x[10, 5] == ragged.survey.xy(1010, 2005)[0] and not array.live[0, 0]


@pytest.mark.filterwarnings("ignore:Consolidated")
@pytest.mark.parametrize("version", [2, 3])
def test_zarr_from_xarray(small, tmp_path, version):
    labels = {
        "iline": 5 + 2 * np.arange(24),
        "xline": np.arange(40),
        "twt": ("twt", 0.002 * np.arange(72), {"units": "s"}),
    }
    xarray.Dataset({"data": (list(labels), small.clean)}, labels).to_zarr(tmp_path / "in.zarr", zarr_format=version)
    volume = seisloom.open(tmp_path / "in.zarr")
    assert np.array_equal(volume, small.clean) and (volume.survey.inlines[1], volume.survey.samples[1]) == (7, 2)


def test_zarr_format_1_still_opens():
    fixtures = Path(__file__).parents[2] / "fixtures"
    volume, twin = seisloom.open(fixtures / "export-v1.zarr"), seisloom.open(fixtures / "project-v1" / "coherence.sgy")
    assert np.array_equal(volume, twin) and volume.survey == twin.survey and volume.quantity.kind == "coherence"


def test_a_folder_that_is_not_zarr_is_not_replaced(small, tmp_path):
    (tmp_path / "notes.zarr").mkdir()
    (tmp_path / "notes.zarr" / "mine.txt").touch()
    with pytest.raises(seisloom.SeisloomError, match="not a Zarr store"):
        seisloom.save(small.seismic, tmp_path / "notes.zarr")


@pytest.mark.parametrize("name", ["small-32bit_rotated", "small-8bit"])
def test_zgy_equals_its_twin(data, name):
    volume, twin = (seisloom.open(data / "zgy" / f"{name}{extension}") for extension in (".zgy", ".sgy"))
    assert np.allclose(volume, twin, atol=1e-4) and volume.survey.difference(twin.survey) is None


def test_a_damaged_zgy_gets_a_message(data, tmp_path):
    (tmp_path / "cut.zgy").write_bytes((data / "zgy" / "small-8bit.zgy").read_bytes()[:300])
    with pytest.raises(seisloom.SeisloomError, match="not a whole ZGY"):
        seisloom.open(tmp_path / "cut.zgy")


HEADER = """sfspike\thome/a:\tsomeone
\tn1=9 n2=4 n3=3 d1=0.004 o1=0.1 unit1="s" label1="Time = t"
\td2=0.025 o2=1 unit2="km" d3=0.05 o3=0 unit3="km"
sfwindow
\tn1=5 in="/gone/elsewhere/cube.rsf@" esize=4 data_format="{}_float"
"""


@pytest.mark.parametrize(("kind", "code", "encoding"), [("native", "<f4", "utf-8"), ("xdr", ">f4", "utf-16")])
def test_rsf_with_a_history_and_moved_data(tmp_path, kind, code, encoding):
    cube = np.arange(1, 61).reshape(3, 4, 5)
    cube.astype(code).tofile(tmp_path / "cube.rsf@")
    (tmp_path / "cube.rsf").write_text(HEADER.format(kind), encoding)
    volume = seisloom.open(tmp_path / "cube.rsf")
    assert np.array_equal(volume, cube) and volume.survey.samples[:2].tolist() == [100, 104]
    assert np.allclose(volume.survey.xy(2, 3), (1050, 50))
    with pytest.raises(seisloom.SeisloomError, match="is a source"):
        seisloom.save(volume, tmp_path / "cube.rsf@")


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        ("n2=999999999999", "bytes"),
        ("n4=2", "more than three axes"),
        ("n1=x", "n1=x"),
        ("d1=0,004", "decimal point"),
        ("data_format=native_complex", "real"),
        ("in=other@", "is missing"),
    ],
)
def test_bad_rsf_headers(tmp_path, extra, cause):
    (tmp_path / "cube.rsf@").write_bytes(bytes(240))
    (tmp_path / "cube.rsf").write_text(HEADER.format("native") + extra)
    with pytest.raises(seisloom.SeisloomError, match=cause):
        seisloom.open(tmp_path / "cube.rsf")


def test_bricks_serve_time_slices_until_they_are_cleared(ragged, tmp_path, monkeypatch):
    monkeypatch.setenv("SEISLOOM_CACHE", str(tmp_path))
    monkeypatch.setattr("seisloom.engine.buffer._BAND_VOXELS", 20_000)
    Buffered(ragged, "same").fill(Progress(), in_memory=False)
    assert cache_size() >= 4 * ragged.box.size
    blank = Buffered(ArrayVolume(np.ones(ragged.shape), ragged.survey), "same")  # shows where a read came from
    blank.fill(Progress(), in_memory=False)
    assert np.array_equal(blank[3:20, 2:, 30:33], ragged[3:20, 2:, 30:33]) and np.array_equal(blank.live, ragged.live)
    clear_cache()
    assert cache_size() == 0 and (blank[:, :, 30] == 1).all()

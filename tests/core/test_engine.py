import dataclasses
import errno
import tracemalloc

import numpy as np
import pytest

import seisloom
from seisloom.declaration import find_method
from seisloom.engine import Computation, Resources, export
from seisloom.engine.tiling import plan_pieces, plan_tiles
from seisloom.io.writer import RecordWriter
from seisloom.model import ArrayVolume, Box, Cancelled, JobError, Progress


def semblance_of(volume):
    return Computation(find_method("semblance"), {"seismic": volume}, {})


@pytest.mark.parametrize("seed", range(20))
def test_tiles_cover_any_box_once(seed):
    rng = np.random.default_rng(seed)
    shape, grain = tuple(rng.integers(1, 120, 3)), tuple(rng.choice([1, 8, 32], 2).tolist())
    computation = Computation(find_method("plane-wave-correlation"), {"seismic": ArrayVolume(np.ones(shape))}, {})
    budget, count = int(10 ** rng.uniform(4, 8)), np.zeros(shape, int)
    for tile in plan_tiles(computation, Box.of(shape), int(rng.integers(1, 9)), budget, grain):
        assert tile.start[0] % grain[0] == tile.start[1] % grain[1] == 0
        for piece in plan_pieces(computation, tile, budget):
            count[piece.slices] += 1
    assert (count == 1).all()


def test_a_box_holds_what_the_whole_result_holds(small):
    whole = seisloom.compute("eigenstructure", small.seismic)
    part = seisloom.compute("eigenstructure", small.seismic, inlines=(1003, 1010), samples=(850, 900))
    assert part.survey.samples[[0, -1]].tolist() == [852, 900]
    assert np.array_equal(part, whole[3:11, :, 13:26])


def test_file_to_file_stays_within_the_budget(tmp_path):
    cube = np.random.default_rng(0).standard_normal((160, 160, 400), np.float32)  # 41 MB
    seisloom.save(cube, tmp_path / "in.sgy")
    expected, source = seisloom.compute("semblance", cube), seisloom.open(tmp_path / "in.sgy")
    tracemalloc.start()
    seisloom.save(seisloom.compute("semblance", source, memory="8MB"), tmp_path / "out.sgy", memory="8MB")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * 2**20
    assert np.array_equal(seisloom.open(tmp_path / "out.sgy"), expected)


def test_cancelling_keeps_the_old_file(small, tmp_path):
    (target := tmp_path / "out.sgy").write_bytes(b"old")
    progress = Progress(lambda fraction: progress.cancel())
    with pytest.raises(Cancelled):
        export(semblance_of(small.seismic), [target], Resources(2, 2**18), progress)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("out.sgy", b"old")]


def test_a_full_disk_keeps_the_old_file(small, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(RecordWriter, "write", full)
    (target := tmp_path / "out.sgy").write_bytes(b"old")
    with pytest.raises(JobError, match=r"out\.sgy: the disk is full"):
        seisloom.save(small.seismic, target)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("out.sgy", b"old")]


def test_progress_rises_to_one(small, tmp_path):
    seen = []
    export(semblance_of(small.seismic), [tmp_path / "out.npy"], Resources(2, 2**18), Progress(seen.append))
    assert len(seen) > 4 and seen == sorted(seen) and seen[-1] == 1


@pytest.mark.parametrize(("text", "size"), [("2GB", 2**31), ("512 mb", 2**29), ("1.5GiB", 3 * 2**29), (4096, 4096)])
def test_memory_sizes(text, size):
    assert Resources.parse(1, text).memory == size


@pytest.mark.parametrize(
    "limits", [{"threads": 0}, {"threads": 1.5}, {"memory": "lots"}, {"memory": "2"}, {"memory": -5}]
)
def test_bad_limits(small, limits):
    with pytest.raises(seisloom.SeisloomError, match="Give"):
        seisloom.compute("semblance", small.seismic, **limits)


def test_a_method_may_return_its_empty_arrays_in_any_order():
    def swapped(tile, p):
        second, first = tile.empty(), tile.empty()
        first[...], second[...] = 1, 2
        return first, second

    method = dataclasses.replace(find_method("tensor-dip"), function=swapped)
    outputs = Computation(method, {"seismic": ArrayVolume(np.ones((9, 9, 30)))}, {}).outputs
    assert [np.unique(each).tolist() for each in outputs] == [[1], [2]]

"""The engine's passes over whole volumes: `Whole.passes` before the tiles, and `totals` after them."""

from dataclasses import replace

import numpy as np
import pytest

import seisloom
from seisloom.declaration import NewAxis, Parameters, Tile, Whole, find_method, method
from seisloom.engine import Computation, Resources, in_memory
from seisloom.io.scratch import Scratch
from seisloom.model import ArrayVolume, Box, Cube, Progress, Quantity
from seisloom.model.errors import Cancelled
from seisloom.project import Project
from support.models import plane_wave

COMPARISONS = ["pef-difference", "histogram-difference"]
SMALL_TILES = Resources(3, 2**22)


class Watched(ArrayVolume):
    largest = 0

    def read(self, box):
        self.largest = max(self.largest, box.size)
        return super().read(box)


def bound(method, *volumes):
    return Computation(method, method.name_inputs(volumes[: len(method.inputs)]), {})


@pytest.fixture(scope="module")
def pair(small):
    noise = np.random.default_rng(0).normal(0, 0.2, small.seismic.shape)
    return small.seismic, ArrayVolume(2 * np.asarray(small.seismic) + noise, small.seismic.survey)


@pytest.mark.parametrize("name", ["balance", *COMPARISONS])
def test_passes_run_once_and_again_after_a_cancel(name, pair):
    method, finished = find_method(name), []

    def passes(*arguments):
        finished.append(method.passes(*arguments))
        return finished[-1]

    computation, stopped = bound(replace(method, shape=replace(method.shape, passes=passes)), *pair), Progress()
    stopped.cancel()
    with pytest.raises(Cancelled):
        computation.tile(pair[0].box, stopped)
    assert not finished
    in_memory(computation, SMALL_TILES, Progress())
    assert len(finished) == 1


@pytest.mark.parametrize("name", COMPARISONS)
def test_totals_can_be_cancelled(name, pair):
    stopped = Progress()
    stopped.cancel()
    with pytest.raises(Cancelled):
        bound(find_method(name), *pair).totals(pair[:1], stopped)


@pytest.mark.parametrize("name", ["balance", *COMPARISONS])
def test_passes_never_hold_the_cube(name):
    volume = Watched(np.broadcast_to(plane_wave((1, 1, 500)), (100, 100, 500)))
    bound(find_method(name), volume, volume).outputs[0][50, 50]
    assert 0 < volume.largest < volume.box.size / 4


@pytest.mark.parametrize("name", ["balance", *COMPARISONS])
def test_a_region_is_prepared_from_the_whole_survey(name, pair):
    volumes = pair[: len(find_method(name).inputs)]
    whole, part = seisloom.compute(name, *volumes), seisloom.compute(name, *volumes, inlines=(1004, 1009))
    assert np.array_equal(part, whole[4:10])
    if name in COMPARISONS:
        assert part.totals["total"] == pytest.approx(np.abs(whole[4:10]).sum(dtype=float), rel=1e-12)


@pytest.mark.parametrize("name", COMPARISONS)
def test_totals_agree_in_memory_lazily_and_from_a_reopened_project(name, pair, tmp_path):
    held = seisloom.compute(name, *pair)
    assert held.totals["total"] > 0
    assert bound(find_method(name), *pair).outputs[0].totals == held.totals

    project, references = Project(), {}
    for role, volume in zip(("seismic", "other"), pair, strict=True):
        seisloom.save(volume, tmp_path / f"{role}.sgy")
        references[role] = project.add_source(seisloom.open(tmp_path / f"{role}.sgy")).id
    step = project.add_step(name, references, {})
    project.compute(step.id, SMALL_TILES, Progress())
    project.save(tmp_path / "p.seisloom")
    assert Project.open(project.path).volume(f"{step.id}:difference").totals == held.totals


@pytest.mark.parametrize("room", [0, 2**30])
def test_scratch_keeps_what_is_written_in_memory_or_on_disk(room):
    random, shape = np.random.default_rng(0), (5, 7, 150)
    scratch, twin = Scratch(shape, np.complex64, room), np.zeros(shape, np.complex64)
    for _ in range(40):
        written, read = (
            Box(*zip(*(sorted(random.choice(n + 1, 2, replace=False).tolist()) for n in shape), strict=True))
            for _ in range(2)
        )
        twin[written.slices] = random.normal(size=written.shape) + 1j
        scratch.write(written, twin[written.slices])
        assert np.array_equal(scratch.read(read), twin[read.slices])


@pytest.mark.parametrize("resources", [Resources(1, 2**30), Resources(2, 2**20)])
def test_a_whole_pass_may_work_out_of_core(resources, small):
    def mirrored(job, p):
        scratch = job.scratch(job.volume.shape)
        for i in range(job.volume.shape[0]):
            row = Box((i, 0, 0), (i + 1, *job.volume.shape[1:]))
            scratch.write(row, job.volume.read(row)[:, ::-1])
        return scratch

    @method("mirror", summary="", citation="", outputs=[Quantity("mirror", "signed")], shape=Whole(passes=mirrored))
    def mirror(tile: Tile, p: Parameters) -> Cube:
        return tile.found.read(tile.wanted)

    (found,) = in_memory(
        Computation(mirror, {"seismic": small.seismic}, {}, resources=resources), resources, Progress()
    )
    assert np.array_equal(found, np.asarray(small.seismic)[:, ::-1])


@pytest.mark.parametrize("resources", [Resources(1, 2**30), SMALL_TILES])
def test_a_method_may_give_a_new_vertical_axis(resources, small):
    def halved(survey, p):
        return replace(survey, axes=(*survey.axes[:2], survey.axes[2].every(slice(0, None, 2))), unit="m")

    @method(
        "halve", summary="", citation="", outputs=[Quantity("a", "signed", scales=True)], shape=NewAxis(survey=halved)
    )
    def halve(tile: Tile, p: Parameters) -> Cube:
        return tile.data[..., ::2][..., tile.wanted.slices[2]]

    (found,) = in_memory(Computation(halve, {"seismic": small.seismic}, {}), resources, Progress())
    wanted = np.asarray(small.seismic)[..., ::2]
    assert found.survey.unit == "m" and np.array_equal(found, wanted)
    assert np.array_equal(
        Computation(halve, {"seismic": small.seismic}, {}).outputs[0][2:4, :, 5:9], wanted[2:4, :, 5:9]
    )

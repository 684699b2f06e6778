"""Work grows with the number of steps, and no faster."""

import numpy as np
import pytest

import seisloom
from seisloom.engine import Computation, Resources
from seisloom.model import Progress
from seisloom.project import Project, keys
from seisloom.project.build import build, clean
from seisloom.project.scripts import as_python
from support.chains import chain

RESOURCES = Resources(1, 2**28)


def test_500_steps_open_with_each_key_found_once(small_path, tmp_path, monkeypatch):
    chain(small_path, 250).save(path := tmp_path / "p.seisloom")
    found, step_key = [], keys._step_key
    monkeypatch.setattr(keys, "_step_key", lambda step, inputs: (found.append(step.id), step_key(step, inputs))[1])
    project = Project.open(path)
    assert not any(map(project.is_fresh, project.recipe.steps)) and len(found) == 500
    last = project.volume("structure-smooth-250:amplitude")
    assert last.live.all() and len(list(last.lineage())) == 751 and last.history
    assert project.recipe.root("structure-smooth-250").id == "small"
    assert as_python(project.recipe, "structure-smooth-250").count("compute") == 500


def test_a_cleaned_chain_is_computed_once_a_step_and_to_the_same_bits(tmp_path, monkeypatch):
    seisloom.save(seisloom.synthetic.survey((8, 9, 40), noise=0.3).seismic, tmp_path / "in.sgy")
    project = chain(tmp_path / "in.sgy", 12)
    project.save(tmp_path / "p.seisloom")
    list(build(project, RESOURCES, Progress()))
    expected = np.array(project.volume("structure-smooth-11:amplitude"))
    assert len(list(clean(project))) == 23
    calls, produce = [], Computation.produce
    monkeypatch.setattr(Computation, "produce", lambda self, *rest: (calls.append(self), produce(self, *rest)))
    assert np.array_equal(project.volume("structure-smooth-11:amplitude"), expected)
    assert len(calls) < 6 * 22


@pytest.mark.parametrize("method", ["agc", "fill-traces"])
def test_a_long_lazy_chain_does_not_recurse(method):
    volume = seisloom.synthetic.survey((5, 6, 40)).seismic
    for _ in range(300):
        volume = seisloom.compute(method, volume, memory="1KB", threads=1)
    assert volume.live.all() and np.isfinite(volume[2, 3]).all()

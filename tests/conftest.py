import os
import threading
from pathlib import Path

import pytest

import seisloom

DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that open windows stay in one process, or they would take each other's keyboard. Others stay by file."""
    for item in items:
        opens_windows = "qapp" in item.fixturenames or item.path.stem == "test_story"
        item.add_marker(pytest.mark.xdist_group("windows" if opens_windows else item.path.stem))


@pytest.fixture(scope="session")
def data():
    """The public field data, which is not part of the repository."""
    if not DATA.is_dir():
        if os.environ.get("CI"):
            pytest.fail(f"CI needs the public data in {DATA}")
        pytest.skip(f"the public data is not in {DATA}")
    return DATA


@pytest.fixture(scope="session")
def f3_path(data):
    return data / "field" / "f3_faults.sgy"


@pytest.fixture(scope="session")
def small():
    return seisloom.synthetic.survey((24, 40, 72), seed=3, faults=2)


@pytest.fixture
def small_path(small, tmp_path):
    seisloom.save(small.seismic, tmp_path / "small.sgy")
    return tmp_path / "small.sgy"


@pytest.fixture(autouse=True)
def account(tmp_path_factory, monkeypatch):
    """Each test is another user, and none leaves records in the real one's account."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("account")))


@pytest.fixture(autouse=True)
def no_leaked_threads():
    yield
    assert [t.name for t in threading.enumerate() if t.name.startswith("seisloom")] == []

"""Users' names for files stay as they are, in scripts, projects and figures."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.figure import Figure

import seisloom
from seisloom.display import fonts
from seisloom_app.cli import run

posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and its file names")


@posix
def test_scripts_run_whatever_the_names_and_the_outputs_encoding(small, small_path, tmp_path):
    source = small_path.rename(tmp_path / "Snøhvit\u3000北海\xa0'a\\b'\t.sgy")
    assert (
        run(["compute", "envelope", str(source), "-o", f"{tmp_path}/e.sgy", "--project", f"{tmp_path}/p.seisloom"]) == 0
    )
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PATH": f"{Path(sys.executable).parent}:{os.defpath}"}
    (tmp_path / "x.py").write_bytes(b"")
    line = "seisloom script p.seisloom --shell | sh && seisloom script p.seisloom > x.py && python x.py"
    subprocess.run(line, shell=True, check=True, cwd=tmp_path, env=environment)
    assert np.array_equal(seisloom.open(tmp_path / "envelope.sgy"), seisloom.compute("envelope", small.seismic))


@posix
def test_a_backslash_is_part_of_a_name_unless_it_was_typed_for_a_folder(small_path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a").mkdir()
    shutil.copy(small_path, "a\\in.sgy")
    for words in (["compute", "envelope", "a\\in.sgy", "-o", "a\\out.sgy", "--project"], ["burn"], ["build"]):
        assert run([*words, "p.seisloom"]) == 0
    assert Path("a\\out.sgy").exists() and not list((tmp_path / "a").iterdir())
    Path("a\\in.sgy").rename("a/in.sgy")
    assert run(["verify", "p.seisloom"]) == 0


@pytest.mark.filterwarnings("error")
def test_chinese_names_are_drawn(small_path, tmp_path):
    if fonts._families_for(frozenset("南海"))[1]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no font has Chinese letters")
    pictures = set()
    for name in ("南海", "渤海"):  # as blanks, the two would look the same
        assert run(["plot", str(shutil.copy(small_path, tmp_path / f"{name}.sgy")), "-o", f"{tmp_path}/f.png"]) == 0
        pictures.add((tmp_path / "f.png").read_bytes())
    assert len(pictures) == 2


def test_letters_that_no_font_has_are_given_as_codes(monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    title = (figure := Figure()).suptitle("塔 1")
    with pytest.warns(seisloom.SeisloomWarning, match="fonts-noto-cjk"):
        fonts.cover_letters(figure)
    assert title.get_text() == "<U+5854> 1"

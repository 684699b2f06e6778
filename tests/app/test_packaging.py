"""The quick checks of packaging/. `bootstrap.py smoke` tries the bundle and the installs themselves."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import filelock
import pytest

from seisloom.declaration import all_methods

PACKAGING = Path(__file__).parents[2] / "packaging"
linux = pytest.mark.skipif(sys.platform != "linux", reason="for the Linux bundle")


def script(name):
    return runpy.run_path(str(PACKAGING / f"{name}.py"))


def test_the_bundle_holds_every_method_and_our_colour_maps():
    contents = script("contents")
    assert {method.function.__module__ for method in all_methods().values()} <= set(contents["own_modules"]())
    assert contents["is_wanted_module"]("cmap.data.crameri.vik")
    assert not contents["is_wanted_module"]("cmap.data.imagej")


@linux
@pytest.mark.parametrize(
    ("name", "source", "wanted"),
    [
        ("libreadline.so.8", "/lib/libreadline.so.8", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", "/site-packages/x.so", False),
        ("libstdc++.so.6", "/lib/libstdc++.so.6", False),
        ("libxcb.so.1", "/lib/libxcb.so.1", False),
        ("libxcb-cursor.so.0", "/lib/libxcb-cursor.so.0", True),
        ("libQt6Core.so.6", "PySide6/Qt/lib/libQt6Core.so.6", True),
        ("PySide6/Qt/plugins/platforms/libqxcb.so", "/site-packages/x.so", True),
    ],
)
def test_files_that_go_in_and_stay_out(name, source, wanted):
    assert script("contents")["is_wanted_file"](name, source) == wanted


def test_licences_are_gathered_and_some_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(metadata, "distributions", lambda: map(metadata.distribution, ["filelock", "pytest"]))
    licences = script("licences")
    assert all(map(licences["is_gpl"], ["GPL-3.0-only", "MIT AND GPL-2.0", "GNU General Public License v3 (GPLv3)"]))
    assert not any(map(licences["is_gpl"], ["MIT", "LGPL-3.0-only OR GPL-3.0-only", "GPL-3.0 WITH GCC-exception-3.1"]))
    licences["gather"]([filelock.__file__], tmp_path)
    assert "MIT" in next((tmp_path / "filelock").rglob("LICENSE")).read_text()
    assert (tmp_path / "README.txt").read_text().splitlines()[-1].startswith("filelock ")
    with pytest.raises(SystemExit, match=r"pytest .* may not be in the bundle"):
        licences["gather"]([pytest.__file__], tmp_path)


@linux
@pytest.mark.parametrize("before", [{}, {"LD_LIBRARY_PATH": "/theirs"}])
def test_other_programs_get_the_users_library_path(monkeypatch, before):
    saved = {f"{name}_ORIG": value for name, value in before.items()}
    monkeypatch.setattr(os, "environ", {"LD_LIBRARY_PATH": "/bundle", "_PYI_ARCHIVE_FILE": "seisloom", **saved})
    script("frozen")["restore_environment"]()
    assert os.environ == before


@pytest.fixture
def install(tmp_path):
    """Runs install.sh in a stand-in for the bundle, without the desktop's own tools, which are slow."""
    folder, tools = tmp_path / 'My "Apps" $1', tmp_path / "tools"
    folder.mkdir()
    tools.mkdir()
    (folder / "seisloom").touch()
    script("bundle")["add_desktop_files"](folder)
    for tool in ("cp", "dirname", "grep", "ln", "mkdir", "readlink", "rm", "sed", "touch"):
        (tools / tool).symlink_to(shutil.which(tool))
    environment = {"HOME": str(tmp_path / "my home"), "PATH": str(tools)}
    return lambda *words: subprocess.run([folder / "install.sh", *words], env=environment, check=True)


def program_in_the_menu(home):
    line = re.search("^Exec=(.*)", (home / ".local/share/applications/seisloom.desktop").read_text(), re.MULTILINE)[1]
    program, file = shlex.split(line.replace("\\\\", "\\").replace("\\$", "$"))
    assert file == "%f"
    return Path(program).resolve()


@linux
def test_install_and_remove(install, tmp_path):
    home = tmp_path / "my home"
    install()
    install()
    assert program_in_the_menu(home) == tmp_path / 'My "Apps" $1' / "seisloom"
    assert sorted(file.suffix for file in home.rglob("seisloom*")) == ["", ".desktop", ".svg", ".xml"]
    install("--remove")
    assert not list(home.rglob("seisloom*"))


@linux
def test_install_leaves_pips_command_alone(install, tmp_path):
    theirs = tmp_path / "my home" / ".local/bin/seisloom"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("pip's")
    install()
    assert program_in_the_menu(tmp_path / "my home") == tmp_path / 'My "Apps" $1' / "seisloom"
    install("--remove")
    assert theirs.read_text() == "pip's"

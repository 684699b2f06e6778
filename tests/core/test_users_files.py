"""Seisloom never replaces or deletes what it cannot make again, or what it did not write, without being told to."""

import json
import shutil
from pathlib import Path

import pytest
from blake3 import blake3

import seisloom
from seisloom.project import Project, outputs
from seisloom.project.ownership import _account_record
from seisloom_app.cli import run

FIXTURES = Path(__file__).parents[1] / "fixtures"


def command(line):
    return run(line.split())


def edit(path, change):
    data = json.loads(path.read_text())
    change(data)
    path.write_text(json.dumps(data))


def widen(path):
    edit(path, lambda data: data["steps"][0]["parameters"].update(window=[5, 5, 9]))


@pytest.fixture
def study(small_path, tmp_path, monkeypatch):
    """The folder of a project that has one export inside it, and one beside it."""
    (folder := tmp_path / "study").mkdir()
    small_path.rename(folder / "in.sgy")
    monkeypatch.chdir(folder)
    for target in ("inside.sgy", "../beside.sgy"):
        assert command(f"compute semblance in.sgy -o {target} --project p.seisloom") == 0
    return folder


@pytest.fixture
def theirs(study, tmp_path_factory, monkeypatch):
    """The same, as another user meets it."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("another")))
    return study


def test_a_kill_during_an_export_licenses_nothing(study, monkeypatch):
    """The ledger is taken as it stands in the middle of the export."""
    ledger, export, midway = study / "p.results" / "written.json", outputs.export, []

    def spy(*arguments, **options):
        midway.append(ledger.read_bytes())
        export(*arguments, **options)

    monkeypatch.setattr(outputs, "export", spy)
    assert command("compute semblance in.sgy -o new.sgy --project p.seisloom") == 0
    for state in (midway[0], json.dumps({"version": 1, "files": {"../new.sgy": "being written"}}).encode()):
        ledger.write_bytes(state)
        (study / "new.sgy").write_text("mine")
        assert command("build p.seisloom") == 2 and (study / "new.sgy").read_text() == "mine"


def test_a_file_that_appears_while_a_job_runs_is_kept(study, monkeypatch):
    export = outputs.export
    monkeypatch.setattr(outputs, "export", lambda *a, **k: (export(*a, **k), (study / "new.sgy").write_text("mine")))
    assert command("compute semblance in.sgy -o new.sgy --project p.seisloom") == 2
    assert (study / "new.sgy").read_text() == "mine" and not list(study.glob(".*"))


def test_an_own_project_writes_and_burns_outside_its_folder_even_when_renamed(study, capsys, monkeypatch):
    monkeypatch.chdir(study := study.rename(study.with_name("renamed")))
    beside = study.parent / "beside.sgy"
    widen(study / "p.seisloom")
    assert command("build p.seisloom") == 0 and f"{beside}: written" in capsys.readouterr().out
    assert command("burn p.seisloom") == 0 and f"{beside}: removed" in capsys.readouterr().out
    assert not beside.exists()


def test_a_colleagues_project_reaches_outside_only_when_told(theirs, capsys):
    beside = theirs.parent / "beside.sgy"
    content = beside.read_bytes()
    assert command("build p.seisloom") == 0  # there is nothing to replace
    widen(theirs / "p.seisloom")
    assert command("build p.seisloom") == 2 and f"{beside}: lies outside" in capsys.readouterr().err
    assert command("burn p.seisloom --force") == 0 and f"{beside}: kept" in capsys.readouterr().out
    assert beside.read_bytes() == content and not (theirs / "inside.sgy").exists()
    assert command("burn p.seisloom --outside") == 0 and not beside.exists()


def test_overwrite_makes_a_colleagues_export_ones_own(theirs):
    widen(theirs / "p.seisloom")
    assert command("build p.seisloom --overwrite") == 0
    assert command("burn p.seisloom") == 0 and not (theirs.parent / "beside.sgy").exists()


def test_saving_a_colleagues_project_anew_gains_no_licence(theirs):
    project = Project.open(theirs / "p.seisloom")
    project.save(theirs / "copy.seisloom")
    project.close()
    assert command("burn copy.seisloom") == 0
    assert (theirs.parent / "beside.sgy").exists() and not (theirs / "inside.sgy").exists()


def test_a_project_cannot_claim_what_another_of_mine_wrote(study):
    other = shutil.copytree(study, study.with_name("other"))
    assert command(f"burn {other}/p.seisloom") == 0 and (study.parent / "beside.sgy").exists()


@pytest.mark.parametrize("name", ["absolute", "link/victim.sgy"])
def test_a_forged_ledger_reaches_nothing_outside(study, tmp_path_factory, name):
    victim = tmp_path_factory.mktemp("home") / "victim.sgy"
    victim.write_text("mine")
    (study / "link").symlink_to(victim.parent)
    name, digest = str(victim) if name == "absolute" else name, blake3(b"mine").hexdigest()
    edit(study / "p.seisloom", lambda data: data["exports"][0].update(path=name, hash=digest, key=None))
    claims = [f"../{name}", name, f"../../../{victim.parent.name}/victim.sgy"]
    edit(study / "p.results/written.json", lambda data: data["files"].update(dict.fromkeys(claims, digest)))
    assert command("build p.seisloom") == 2 and command("burn p.seisloom") == 0
    assert victim.read_text() == "mine"


@pytest.mark.parametrize(
    "entry", ["written.json", "lock", "{}.zarr", "{}.unfinished", "{}.unfinished/coherence/c.0.0.0"]
)
def test_links_in_a_store_lead_no_write_outside(study, tmp_path_factory, entry):
    home = tmp_path_factory.mktemp("home")
    (home / "zarr.json").write_text("mine")
    assert command("burn p.seisloom") == 0
    link = study / "p.results" / entry.format(Project.open(study / "p.seisloom").recipe.steps[0].result.key)
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(home if link.suffix in (".zarr", ".unfinished") else home / "zarr.json")
    assert command("build p.seisloom") == 0
    assert [(each.name, each.read_text()) for each in home.iterdir()] == [("zarr.json", "mine")]


@pytest.mark.parametrize("rule", ["burn", "clean"])
@pytest.mark.parametrize("fate", ["absent", "replaced"])
@pytest.mark.filterwarnings("ignore::seisloom.SeisloomWarning")
def test_what_cannot_be_made_again_goes_only_by_force(study, capsys, rule, fate):
    assert command("compute envelope inside.sgy -o last.sgy --project p.seisloom") == 0
    edit(study / "p.seisloom", lambda data: data.update(exports=data["exports"][-1:]))
    source = study / "in.sgy"
    source.unlink() if fate == "absent" else source.write_bytes(source.read_bytes()[:-4] + b"\x40\0\0\0")
    assert command(f"{rule} p.seisloom") == 2
    assert str(source) in capsys.readouterr().err and (study / "last.sgy").exists()
    assert len(list(study.glob("p.results/*.zarr"))) == 2
    assert command(f"{rule} p.seisloom --force") == 0
    assert len(list(study.glob("p.results/*.zarr"))) == (rule == "clean")


def test_a_desktops_litter_does_not_disown_a_zarr_export(study):
    assert command("compute semblance in.sgy -o out.zarr --project p.seisloom") == 0
    for litter in ("out.zarr/.DS_Store", "out.zarr/coherence/._zarr.json", "out.zarr/Thumbs.db"):
        (study / litter).write_text("litter")
    widen(study / "p.seisloom")
    assert command("build p.seisloom") == 0
    (study / "out.zarr/notes.txt").write_text("mine")
    assert command("burn p.seisloom") == 0 and (study / "out.zarr/notes.txt").exists()


@pytest.mark.parametrize("line", ["-o q.sgy --project q.sgy", "-o q.sgy --project ./q.sgy --overwrite"])
def test_an_export_cannot_take_the_projects_name(study, capsys, line):
    assert command(f"compute semblance in.sgy {line}") == 2
    assert "project's own file" in capsys.readouterr().err and not (study / "q.sgy").exists()


def test_a_report_replaces_only_a_report_unless_it_is_named(study):
    for _ in range(2):
        assert command("report p.seisloom --no-verify") == 0
    (study / "p.html").write_text("mine")
    assert command("report p.seisloom --no-verify") == 2 and (study / "p.html").read_text() == "mine"


def test_a_project_file_has_a_size_limit(study):
    with (study / "p.seisloom").open("a") as file:
        file.write(" " * (64 << 20))
    with pytest.raises(seisloom.SeisloomError, match="over 64 MB"):
        Project.open(study / "p.seisloom")


def test_the_accounts_record_of_version_1_is_read(theirs):
    beside = theirs.parent / "beside.sgy"
    frozen = (FIXTURES / "account-record-v1.json").read_text()
    record = _account_record(beside)
    record.parent.mkdir(parents=True)
    record.write_text(frozen.replace("FOLDER", str(theirs)).replace("HASH", blake3(beside.read_bytes()).hexdigest()))
    assert command("burn p.seisloom") == 0 and not beside.exists()

"""How the file at an export's name stands to the project, and so whether the project may replace or delete it."""

from pathlib import Path
from typing import Literal

from seisloom.io.atomic import remove
from seisloom.model import InputError, Progress
from seisloom.project.hashing import hash_data, hash_files
from seisloom.project.ownership import stamp_of
from seisloom.project.project import Project
from seisloom.project.recipe import Export, Figure

# `foreign` is a file that the project did not write, or that was changed since. `outside` is one that it says it
# wrote, but beyond its folder, and not from this user's account.
Standing = Literal["missing", "current", "stale", "foreign", "outside"]
Stamp = tuple[int, int] | None  # of the file that was there when the user agreed to replace it

OBJECTIONS = {
    "foreign": "is not the file that this project wrote",
    "outside": "lies outside the project's folder, and was not written from your account",
}


class NeedsConsent(InputError):
    """The project would replace or delete what it did not write, or cannot make again."""


def output_key(project: Project, record: Export | Figure) -> str:
    """A digest of all that a file's content depends on."""
    volumes = [[project.key(project.recipe[each]), each.partition(":")[2]] for each in record.volumes]
    names, hidden = [project.recipe[each].name for each in record.volumes], [record.hidden] * bool(record.hidden)
    if isinstance(record, Export):
        text = [record.layout, *names] if not project.is_volume(record.volume) else []
        return hash_data([*volumes[0], record.options, record.box, record.path.suffix, *text, *hidden])
    drawing = record.model_dump(mode="json", exclude={"path", "key", "hash", "hidden", *["page"] * (not record.page)})
    return hash_data([volumes, names, drawing, record.path.suffix, *hidden])


def shown_name(project: Project, path: Path) -> str:
    """From the project's folder, or the whole path of a file outside it."""
    is_inside = project.path and not project.ledger.is_outside(path)
    return str(path.resolve().relative_to(project.path.parent) if project.path and is_inside else path.resolve())


def standing(project: Project, record: Export | Figure, digest: str | None = None) -> Standing:
    """`digest` is the file's hash, if that is known."""
    if not record.path.exists():
        return "missing"
    digest = digest or hash_files([record.path], Progress())
    if digest == record.hash and record.key == output_key(project, record):
        return "current"
    return _ownership(project, record.path, digest)


def _ownership(project: Project, path: Path, digest: str) -> Standing:
    if project.ledger.licenses(path, digest):
        return "stale"
    return "outside" if project.ledger.lists(path, digest) else "foreign"


def check_consent(project: Project, record: Export | Figure, overwrite: bool) -> tuple[Standing, Stamp]:
    """A file's standing and its stamp, if the project may write there."""
    project.check_export(record.path)
    stamp, state = stamp_of(record.path), standing(project, record)
    if state in OBJECTIONS and not overwrite:
        raise NeedsConsent(f"{record.path.resolve()}: {OBJECTIONS[state]}. Move it, or give --overwrite.")
    return state, stamp


def remove_output(project: Project, record: Export | Figure, outside: bool = False) -> str:
    """Delete a file only if it is, to the bit, one that this project wrote. Says what became of it."""
    try:
        project.check_export(record.path)
        state = _ownership(project, record.path, hash_files([record.path], Progress()))
    except InputError:
        state = "foreign"
    if state == "foreign":
        return "kept, as the project did not write it"
    if state == "outside" and not outside:
        return f"kept, as it {OBJECTIONS[state]} (burn --outside removes it)"
    remove(record.path)
    if record.path.exists():
        return "kept, as it cannot be deleted"
    project.ledger.set(record.path, None)
    return "removed"

"""The files that a project writes: exports and figures."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from seisloom.engine import Resources, export, producer_of
from seisloom.io import FileVolume, check_target
from seisloom.io.atomic import check_writable, remove, replacing, scratch_name, sweep, write_error
from seisloom.io.features import find_layout, read_features, write_feature
from seisloom.model import InputError, Progress, SeisloomError
from seisloom.project.cluster import export_remotely
from seisloom.project.hashing import hash_files
from seisloom.project.ownership import stamp_of
from seisloom.project.project import Project
from seisloom.project.recipe import WHOLE, Export, Figure, owner
from seisloom.project.standing import Stamp, check_consent, output_key, standing


def write_output(
    project: Project, record: Export | Figure, resources: Resources, progress: Progress, agreed: Stamp = None
) -> None:
    """Write a file, computing what it needs, and record it.

    It replaces only a file of the project's own, or the one that the user `agreed` to replace.
    """
    project.check_export(record.path)
    if isinstance(record, Export) and not project.is_volume(record.volume):
        find_layout(record.path, project.kind(project.recipe[record.volume]), record.layout)
    elif isinstance(record, Export):
        check_target(record.path, project.volume(record.volume))
    agreed = _still_agreed(project, record, agreed)
    stale = [each for each in record.volumes if not project.is_fresh(project.recipe[each])]
    for reference in record.volumes:
        share = progress.part(stale.index(reference), len(stale) + 1) if reference in stale else progress.muted()
        project.compute(owner(reference), resources, share)
    project.claim()
    path = record.path.resolve()
    with _draft_of(record.path) as draft:
        if isinstance(record, Export):
            _export(project, record, draft, resources, progress.part(len(stale), len(stale) + 1))
        else:
            from seisloom.project.figures import draw

            draw(project, record, draft)
        digest = hash_files([draft], progress.muted())
        _still_agreed(project, record, agreed)
        # The ledger has the new file's hash before the file has its name, so no kill can orphan it.
        before = record.hash if record.hash and project.ledger.licenses(path, record.hash) else None
        project.ledger.set(path, before, digest)
        with replacing(path) as temporary:
            draft.rename(temporary)
        project.ledger.set(path, digest)
    done = record.but(path=path, key=output_key(project, record), hash=digest)
    project.edit(
        lambda recipe: recipe.with_outputs(
            done if each.path == record.path else each for each in (*recipe.outputs, done)
        )
    )


def _still_agreed(project: Project, record: Export | Figure, agreed: Stamp) -> Stamp:
    """Someone may put a file at the name while the job waits or runs."""
    return agreed if stamp_of(record.path) in (None, agreed) else check_consent(project, record, overwrite=False)[1]


@contextlib.contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """The same name, in a hidden folder beside it. Messages go on naming the real place."""
    check_writable(path)
    folder = path.resolve().with_name(scratch_name(path.name))
    sweep(folder.parent)
    try:
        folder.mkdir()
        yield folder / path.name
    except OSError as error:
        raise write_error(path, error) from error
    except SeisloomError as error:
        error.args = tuple(str(each).replace(str(folder), str(path.parent)) for each in error.args)
        raise
    finally:
        remove(folder)


def _export(project: Project, record: Export, path: Path, resources: Resources, progress: Progress) -> None:
    if not project.is_volume(record.volume):
        return write_feature(
            project.feature(record.volume).without(record.hidden.get(record.volume, ())), path, record.layout
        )
    volume = project.volume(record.volume)
    producer = producer_of(volume.crop(volume.survey.box(record.box)))
    if resources.scheduler:
        job = project.remote(record.volume, box=record.box)
        export_remotely(job, producer, [path], resources, progress, record.options)
    else:
        export(producer, [path], resources, progress, **record.options)


def adopt(project: Project, volume: FileVolume) -> str:
    """A reference for a file: the result that it holds, if it is an exact export of the project's, or else a source."""
    for record in project.recipe.exports:
        is_exact = record.box == WHOLE and not record.options.get("ibm") and record.path == volume.path.resolve()
        if (
            is_exact
            and standing(project, record) == "current"
            and project.volume(record.volume).survey.unit == volume.survey.unit
        ):
            return record.volume
    return project.add_source(volume).id


def adopt_feature(project: Project, path: Path, kind: str, volume: str, choices: dict[str, str]) -> str:
    """Like `adopt`, for a feature's file that is to be read in a volume's survey."""
    for record in project.recipe.exports:
        is_alike = project.kind(project.recipe[record.volume]) == kind
        if is_alike and record.path == path.resolve() and standing(project, record) == "current":
            return record.volume
    seismic = [each.id for each in project.recipe.sources if not each.on]
    if not volume and len(seismic) != 1:
        raise InputError(f"{path}: is no export of the project, which cannot tell its survey. Import it in the window.")
    on = project.recipe.root(volume or seismic[0]).id
    return project.add_features(path, on, read_features(path, project.volume(on).survey, **choices), choices)[0].id

"""The demo: a synthetic survey and a project that computes its coherence."""

from pathlib import Path

from seisloom import synthetic
from seisloom.engine import Reading, Resources, export
from seisloom.io import open_volume
from seisloom.io.atomic import write_error
from seisloom.model import InputError, Progress
from seisloom.project.outputs import write_output
from seisloom.project.project import Project
from seisloom.project.recipe import Export, Figure
from seisloom.project.workflows import workflows


def make_demo(folder: Path, progress: Progress) -> list[Path]:
    """Write the project, the survey, the coherence and a figure. An earlier demo keeps the user's changes."""
    files = [folder / name for name in ("demo.seisloom", "demo.sgy", "demo_coherence.sgy", "demo.png")]
    path, survey, coherence, figure = files
    if path.exists() and survey.exists():
        return [file for file in files if file.exists()]
    for file in files:
        is_ours = file == survey or (path.with_suffix(".results") / "written.json").exists()
        if file.exists() and not (is_ours and survey.exists() and "Seisloom" in open_volume(survey).findings.text):
            raise InputError(f"{file}: is in the demo's way. Move it, or give another folder with --out.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from error

    resources = Resources.parse()
    if not survey.exists():
        export(Reading(synthetic.survey(noise=0.15).seismic), [survey], resources, progress.part(0, 3))
    project = Project(path=path.resolve())
    source = project.add_source(open_volume(survey))
    (result,) = project.references(workflows().chains[0].add_to(project, source.id)[-1])
    write_output(project, Export(volume=result, path=coherence), resources, progress.part(1, 3))
    write_output(
        project, Figure(path=figure, panels=({source.id: None, result: None},)), resources, progress.part(2, 3)
    )
    project.save()
    project.close()
    return files

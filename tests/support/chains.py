import seisloom
from seisloom.project import Project


def chain(path, rounds):
    """Rounds of dips and smoothing, in which each result is read twice."""
    project = Project()
    seismic = project.add_source(seisloom.open(path)).id
    for _ in range(rounds):
        slopes = {
            each.partition(":")[2]: each
            for each in project.references(project.add_step("pwd-dip", {"seismic": seismic}, {}))
        }
        (seismic,) = project.references(project.add_step("structure-smooth", {"seismic": seismic, **slopes}, {}))
    return project

"""Where a project's surveys lie in the world."""

import contextlib

from seisloom.display.basemap import Site
from seisloom.io.crs import stated_in
from seisloom.model import InputError
from seisloom.project.graph import Graph


def sites_of(project: Graph) -> dict[str, Site]:
    """By the id of each seismic source that can be read."""
    sites = {}
    for source in (each for each in project.recipe.sources if not each.on):
        with contextlib.suppress(InputError):
            volume = project.sources.volume(source)
            sites[source.id] = Site(source.name, volume.survey, source.crs or stated_in(volume.findings.text))
    return sites

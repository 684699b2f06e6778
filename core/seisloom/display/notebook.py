"""A summary and a picture of a volume or a feature, for Jupyter."""

import base64
import tempfile
from html import escape
from pathlib import Path

from seisloom.display.plots import Drawn, plot_feature, plot_volumes
from seisloom.engine import ComputedVolume
from seisloom.model import Feature, SeisloomError, Volume


def as_html(item: Volume | Feature) -> str:
    """A volume shows its middle inline, which is quick to read however large the file is."""
    with tempfile.TemporaryDirectory() as folder:
        path, notes = Path(folder) / "picture.png", [repr(item).strip("<>"), *item.warnings]
        try:
            if isinstance(item, Feature):
                notes += [f"{name}: {measures}" for name, measures in item.listing()[:10]]
                plot_feature(item, path)
            elif not isinstance(item, ComputedVolume):  # showing a result must not start a long job
                inline = item.survey.inlines[item.shape[0] // 2]
                plot_volumes([[Drawn(item, item.name)]], path, (inline, None, None))
        except SeisloomError as error:
            notes.append(str(error))
        data = base64.b64encode(path.read_bytes()).decode() if path.exists() else ""
    picture = f'<img alt="{escape(item.name)}" width="720" src="data:image/png;base64,{data}">'
    return "".join(f"<div>{escape(note)}</div>" for note in notes) + picture * bool(data)

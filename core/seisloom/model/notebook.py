"""The hook that notebooks look for."""

import importlib


class Pictured:
    """Shows a summary and a picture in Jupyter."""

    def _repr_html_(self) -> str:
        return str(importlib.import_module("seisloom.display.notebook").as_html(self))  # drawing lies above the model

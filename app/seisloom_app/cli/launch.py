"""Opens the window, where there is a screen for it."""

import gc
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from seisloom.model import InputError, JobError
from seisloom_app.cli import options
from seisloom_app.system_libraries import missing_libraries


def has_display() -> bool:
    """Qt aborts the process if it finds no display, so we look first."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


@options.with_import_options
def window(path: Annotated[Path | None, typer.Argument(readable=False)] = None, *, choices: dict[str, Any]) -> None:
    """Open the window on a seismic file or a project."""
    open_window(path, choices)


def open_window(path: Path | None, choices: dict[str, Any]) -> None:
    if path and not path.exists():
        raise InputError(f"{path}: there is no such file. Check the name and the folder.")
    if not has_display():
        raise InputError("There is no display for the window. Set DISPLAY, or use a command from `seisloom --help`.")
    gc.disable()  # importing makes no garbage, and the window then collects for itself
    try:
        from seisloom_app.window import start
    except ImportError as error:
        cause = missing_libraries() or f"{error}. Install the package that has it, or Seisloom again."
        raise JobError(f"The window cannot start: {cause}") from error
    start(path, choices)

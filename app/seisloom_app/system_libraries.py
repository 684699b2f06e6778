"""Which of the system libraries that Qt needs on Linux are missing, and where to get them."""

import ctypes
import sys

# With the package that has each on Debian and Ubuntu.
PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def missing_libraries() -> str | None:
    """A sentence that names them, and the command that installs them."""
    missing = []
    for name in PACKAGES if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(name)
        except OSError as error:
            culprit = str(error).partition(":")[0].rpartition("/")[2]  # it may be one that this library needs
            missing.append(culprit if culprit in PACKAGES else name)
    if not (missing := list(dict.fromkeys(missing))):
        return None
    return (
        f"the system lacks {', '.join(missing)}. On Debian or Ubuntu, run: sudo apt-get install "
        f"{' '.join(PACKAGES[name] for name in missing)}"
    )

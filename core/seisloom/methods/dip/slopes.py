"""The slopes that other methods take as inputs. The engine estimates those that the user leaves out."""

from seisloom.declaration import Input
from seisloom.methods.dip.pwd_dip import pwd_dip

SLOPES = tuple(
    Input(
        f"{axis}_slope",
        f"Slope from one {axis} to the next, in samples per trace. Left out, it is estimated by pwd-dip.",
        estimate=(pwd_dip, f"{axis}_slope"),
    )
    for axis in ("inline", "crossline")
)

"""Finds fonts for the letters that matplotlib's own lacks, such as Chinese ones."""

import contextlib
import functools
import warnings

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from seisloom.model import SeisloomWarning


def cover_letters(figure: Figure) -> None:
    """Give each text the fonts that it needs. A letter that no font has is written as its code, never as a blank."""
    for text in figure.findobj(Text):
        usual = font_manager.get_font(font_manager.findfont(text.get_fontproperties()))
        if lacking := _lacking(frozenset(filter(str.isprintable, text.get_text())), usual):
            families, absent = _families_for(lacking)
            text.set_fontfamily([*text.get_fontfamily(), *families])
            if absent:
                warnings.warn(
                    f"No font here has all the letters of {text.get_text()}, so the figure gives their codes. Install "
                    "one, such as fonts-noto-cjk or fonts-noto-core on Debian and Ubuntu.",
                    SeisloomWarning,
                    stacklevel=2,
                )
                text.set_text("".join(f"<U+{ord(c):04X}>" if c in absent else c for c in text.get_text()))


def _lacking(letters: frozenset[str], font: FT2Font) -> frozenset[str]:
    return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))


@functools.cache
def _families_for(letters: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    """Fonts that have some letters, and the letters that none has. matplotlib's own list may be older than a font."""
    families = []
    for path in sorted(
        font_manager.findSystemFonts(), key=lambda path: ("Regular" not in path, "Sans" not in path, path)
    ):
        with contextlib.suppress(OSError, RuntimeError, NotImplementedError):
            font = FT2Font(path)
            if letters and font.scalable and (left := _lacking(letters, font)) != letters:
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                letters = left
    return families, letters

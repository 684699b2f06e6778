"""Output to the terminal. Users' text is printed as it is, never as markup."""

import contextlib
import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

from seisloom.model import Cancelled, Progress


def printable(text: str) -> str:
    """Text whose control characters cannot steer the terminal."""
    return "".join(letter if _is_harmless(letter) else ascii(letter)[1:-1] for letter in text)


def _is_harmless(letter: str) -> bool:
    """Wide and no-break spaces, and the joiners of some scripts, are parts of ordinary names."""
    return letter.isprintable() or letter in "\n\u200c\u200d" or unicodedata.category(letter) == "Zs"


def print_script(text: str) -> None:
    """Into a file or a pipe go the very bytes of the files' names, whatever the encoding of the output."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        return say(text.rstrip("\n"))
    sys.stdout.flush()
    sys.stdout.buffer.write(os.fsencode(text))
    sys.stdout.buffer.flush()


def say(text: str) -> None:
    print(printable(text))


def complain(text: str) -> None:
    print(printable(text), file=sys.stderr)


def table(rows: Iterable[tuple[str, str]], indent: int = 0) -> None:
    """Two columns, the second of them wrapped."""
    rows = list(rows)
    left = indent + max((len(name) for name, _ in rows), default=0) + 2
    width = max(min(shutil.get_terminal_size((110, 24)).columns, 110), left + 30)
    for name, text in rows:
        first = f"{' ' * indent}{name}".ljust(left)
        say(
            textwrap.fill(
                text,
                width,
                initial_indent=first,
                subsequent_indent=" " * left,
                break_long_words=False,
                break_on_hyphens=False,
            )
        )


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Shows a bar on a terminal, and turns Ctrl-C into `Cancelled`."""
    try:
        if not sys.stderr.isatty():
            yield Progress()
            return
        from rich import console, markup, progress

        with progress.Progress(
            console=console.Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()
        ) as bar:
            task = bar.add_task(markup.escape(label), total=1)
            yield Progress(lambda fraction: bar.update(task, completed=fraction))
    except KeyboardInterrupt:
        raise Cancelled("Cancelled. No partial file was left.") from None

"""A sign of life during long work."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE = 1.0  # seconds; quick work never pays for importing the spinner


@contextmanager
def working(words: str) -> Iterator[None]:
    """Shows a spinner and the time taken, on a terminal's standard error."""
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()
    spinner = threading.Thread(target=_spin, args=(words, done), daemon=True)
    spinner.start()
    try:
        yield
    finally:
        done.set()
        spinner.join()


def _spin(words: str, done: threading.Event) -> None:
    if done.wait(_PATIENCE):
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    shape = "dots" if sys.stderr.encoding.startswith("utf") else "line"
    columns = SpinnerColumn(shape), f"{words} (Ctrl-C stops)", TimeElapsedColumn()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as shown:
        shown.add_task("", total=None)
        done.wait()

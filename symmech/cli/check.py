"""`symmech check`."""

from __future__ import annotations

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path

import click

from symmech.cli.streams import remark, show
from symmech.errors import InputError, quoted, suggest

_FORMATS = ("text", "json", "html", "latex")
_SUFFIXES = {".txt": "text", ".json": "json", ".html": "html", ".htm": "html", ".tex": "latex"}
_PATIENCE = 0.5  # seconds before the progress bar appears


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--format", help="text, json, html or latex.")
@click.option(
    "--output",
    "-o",
    type=Path,
    metavar="FILE",
    help="The file to write; its suffix gives the format.",
)
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(0),
    help="Processes to use; 0 for every core. By default a long run takes several.",
)
def check(paths: Sequence[str], format: str | None, output: Path | None, jobs: int | None) -> None:
    """Prove printed formulas and answers, or show what is wrong.

    PATH is a problem file, a CSV table, a folder, or a bundled derivation's name.
    """
    from symmech.files.batch import check_rows
    from symmech.files.claims import gather
    from symmech.render.reports.summary import summary
    from symmech.render.writing import require_writable, write_atomically

    if output:
        require_writable(output)
    format = _format(format, output)
    rows = gather(list(paths))
    if output and os.path.exists(output):
        for read in {row.file for row in rows} | {str(row.path) for row in rows if row.path}:
            if os.path.exists(read) and output.samefile(read):
                raise InputError(f"{output}: this is an input. Choose another name for the report.")
    with _progress(len(rows)) as advance:
        items = check_rows(rows, jobs, advance)
    options = {}
    if format == "text" and not output and sys.stdout.isatty():
        colour = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        options = {"width": shutil.get_terminal_size().columns, "colour": colour}
    report = import_module(f"symmech.render.reports.{format}").render(items, **options)
    if output:
        write_atomically(output, report)
    show(f"{summary(items)}\n" if output else report)
    errors = dict.fromkeys(item.error for item in items if item.error)
    for error in errors:
        remark(f"error: {error}")
    if errors or not all(item.check for item in items):
        sys.exit(2 if errors else 1)


def _format(named: str | None, output: Path | None) -> str:
    if named is None and output and output.suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"{output}: its suffix names no format. Use one of {', '.join(_SUFFIXES)}, or --format."
        )
    found = named.lower() if named else _SUFFIXES[output.suffix.lower()] if output else "text"
    if found not in _FORMATS:
        meant = _SUFFIXES.get(f".{found}", found)
        raise InputError(f"unknown format {quoted(named)}. {suggest(meant, _FORMATS)}")
    return found


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """A bar on standard error, if that is a terminal and the run proves long."""
    started, done = time.monotonic(), 0
    bar = None

    def advance(count: int) -> None:
        nonlocal bar, done
        done += count
        if bar is None and sys.stderr.isatty() and time.monotonic() - started > _PATIENCE:
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task("Checking", total=total)
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done)

    with ExitStack() as stack:
        yield advance

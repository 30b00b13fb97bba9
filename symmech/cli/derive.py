"""`symmech derive`."""

from __future__ import annotations

import fnmatch
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from symmech.cli.progress import working
from symmech.cli.streams import remark, show
from symmech.errors import InputError, located, quoted

if TYPE_CHECKING:
    from symmech.core.problem import Problem
    from symmech.public.solution import Derivation, Solution

_FORMATS = "text, json, latex, beamer, html, markdown, python, pdf, svg or png."
_WITHOUT_WORKING = ("json", "python", "svg", "png", "table")


@click.command()
@click.argument("problems", metavar="PROBLEM...", nargs=-1, required=True)
@click.option(
    "--find", metavar="QUERY", multiple=True, help="What to find, in place of the file's list."
)
@click.option("--set", "settings", metavar="NAME=VALUE", multiple=True, help='A value, as "l=2 m".')
@click.option("--format", help=_FORMATS)
@click.option(
    "--output",
    "-o",
    type=Path,
    metavar="FILE",
    help="The file to write; its suffix gives the format.",
)
@click.option("--fragment", is_flag=True, help="LaTeX to \\input, with no preamble.")
@click.option(
    "--detail", default="main", help="answer (the results alone), main (the default), or full."
)
@click.option("--table", is_flag=True, help="A handbook's table, one problem to a row.")
@click.option("--figures/--no-figures", default=True, help="Whether to draw the figures.")
@click.option("--title", help="A title for several problems.")
def derive(
    problems: Sequence[str],
    find: Sequence[str],
    settings: Sequence[str],
    format: str | None,
    output: Path | None,
    fragment: bool,
    detail: str,
    table: bool,
    figures: bool,
    title: str | None,
) -> None:
    """Derive a problem's results and show the working.

    PROBLEM is a file, a folder of them, or a bundled name or pattern such as 'cantilever-*'.
    """
    from symmech.public.document import Document
    from symmech.render import formats
    from symmech.render.writing import require_writable

    if output:
        require_writable(output)
    format = format or (formats.format_for(output) if output else "latex" if fragment else "text")
    options = {"detail": detail, "figures": figures, "fragment": fragment, "table": table}
    formats.checked(format, options)
    if format in ("pdf", "png") and not output and sys.stdout.isatty():
        raise InputError(f"{format} is not for a terminal. Name a file, as -o out.{format}.")
    sources = [source for given in problems for source in _sources(given)]
    for source in sources:
        if output and os.path.exists(output) and os.path.exists(source) and output.samefile(source):
            raise InputError(
                f"{output}: this is the problem file itself. Choose another name for the output."
            )
    with working("Deriving"), warnings.catch_warnings(record=True) as notes:
        items = [
            _solved(source, find, settings, "table" if table else format) for source in sources
        ]
        document = Document(items, title, find)
        with located(sources[0] if len(sources) == 1 else ""):
            if output:
                document.save(output, format, **options)
            content = "" if output else document.render(format, **options)
    for note in notes:
        remark(f"note: {note.message}")
    show(content)


def _solved(
    source: str, find: Sequence[str], settings: Sequence[str], format: str
) -> Solution | Derivation:
    """As much of the work as this format needs, done here so that an error names its file."""
    model = read_problem(source, find, settings)
    with located(source):
        solution: Solution = model.solve()
        if format == "json":
            solution.results(find)
        return solution if format in _WITHOUT_WORKING else solution.derivation(find)


def _sources(given: str) -> list[str]:
    """A folder's problem files, or the bundled names that match a pattern."""
    folder = os.path.isdir(given)
    if not folder and (os.path.exists(given) or not set(given) & set("*?[")):
        return [given]
    from symmech.files.library import bundled

    if folder and given in bundled():
        return [given]
    if folder:
        found = sorted(map(str, Path(given).glob("*.toml")))
    else:
        paths = bundled().items()
        found = [
            name
            for name, path in paths
            if fnmatch.fnmatch(f"{path.parent.name}/{name}" if "/" in given else name, given)
        ]
    if not found:
        raise InputError(f"{given}: no problem is there. Name a file, or see `symmech list`.")
    return found


def read_problem(source: str, find: Sequence[str], settings: Sequence[str]) -> Problem:
    from symmech.core.inputs import name_of
    from symmech.files import library, problems
    from symmech.files.decoding import read_text

    values = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f'--set {quoted(setting)}: write NAME=VALUE, as --set "l=2 m".')
        with located("--set"):
            values[name_of(name)] = value
    path = library.locate(source)
    with located(source):
        table = problems.read_table(read_text(path))
        if values and isinstance(table.setdefault("values", {}), dict):
            table["values"] |= values
        if find:  # the file's own queries stay, so that a value which only they use is no error
            own = table.get("find", [])
            table["find"] = [*find, *(own if isinstance(own, list) else [own])]
        return problems.from_table(table)

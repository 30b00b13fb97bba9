"""`symmech derive`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symmech.errors import InputError, located, quoted

if TYPE_CHECKING:
    from symmech.core.problem import Problem


def derive(
    problem: Annotated[str, typer.Argument(help="A problem file, or a bundled derivation's name.")],
    find: Annotated[
        list[str] | None,
        typer.Option(metavar="QUERY", help="What to find, in place of the file's list."),
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help='A value, as "l=2 m".')
    ] = None,
    format: Annotated[str | None, typer.Option(help="text, json, latex or markdown.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The file to write; its suffix gives the format."),
    ] = None,
    fragment: Annotated[
        bool, typer.Option("--fragment", help="LaTeX to \\input, with no preamble.")
    ] = False,
) -> None:
    """Derive a problem's results and show the working."""
    from symmech.render import formats, json
    from symmech.render.writing import write_atomically

    format = format or (formats.format_for(output) if output else "latex" if fragment else "text")
    if output and os.path.exists(output) and os.path.exists(problem) and output.samefile(problem):
        raise InputError(
            f"{output}: this is the problem file itself. Choose another name for the output."
        )
    model = read_problem(problem, find or [], settings or [])
    with located(problem):
        solution = model.solve()
        if format == "json" and not fragment:
            document = json.document(solution, find or ())
        else:
            document = formats.render(solution.derivation(find), format, fragment=fragment)
    if output:
        write_atomically(output, document)
    else:
        sys.stdout.write(document)


def read_problem(source: str, find: list[str], settings: list[str]) -> Problem:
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

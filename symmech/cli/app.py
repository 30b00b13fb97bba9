"""The `symmech` command. Exit status: 0 done, 1 a claim fails, 2 bad input."""

from __future__ import annotations

import io
import os
import sys
from typing import Annotated

import typer

import symmech
from symmech.cli import check, derive, library
from symmech.errors import SymmechError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
app.command("derive")(derive.derive)
app.command("check")(check.check)
app.command("list")(library.list_derivations)
app.command("show")(library.show)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"symmech {symmech.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Derive closed forms in mechanics of materials, with the working."""


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # a redirected document is UTF-8 on Windows too
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # threads only slow our small matrices
    try:
        app(arguments, prog_name="symmech")
    except SymmechError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)

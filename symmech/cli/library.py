"""`symmech list` and `symmech show`."""

from __future__ import annotations

import sys
import tomllib

import click

from symmech.cli import streams
from symmech.files import library


@click.command("list")
def list_derivations() -> None:
    """List the bundled derivations."""
    rows = []
    for name, path in library.bundled().items():
        table = tomllib.loads(path.read_text(encoding="utf-8"))
        rows.append((name, table["kind"], table.get("title", "")))
    if not sys.stdout.isatty():
        widest = max(len(name) for name, _, _ in rows)
        streams.show(
            "".join(f"{name:<{widest}}  {kind:<13} {title}\n" for name, kind, title in rows)
        )
        return
    from rich.console import Console
    from rich.table import Column, Table

    shown = Table(Column("name", style="bold", no_wrap=True), "kind", "title", box=None)
    for row in rows:
        shown.add_row(*row)
    Console(markup=False).print(shown)


@click.command()
@click.argument("name")
def show(name: str) -> None:
    """Print a bundled derivation's file, to copy and edit."""
    streams.show(library.named(name).read_text(encoding="utf-8"))

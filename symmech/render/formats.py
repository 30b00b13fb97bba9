"""The output formats, by name and by suffix. Each is imported only when it is asked for."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.errors import InputError, quoted, suggest
from symmech.render.options import Options
from symmech.render.writing import make_folder, require_writable, write_atomically

#: Each format's module and function, which takes a document and the options.
FORMATS = {
    **{name: f"{name}.render" for name in "text json latex beamer html markdown pdf".split()},
    "python": "python.module.render",
    "svg": "images.svg",
    "png": "images.png",
}
SUFFIXES = {
    ".txt": "text", ".json": "json", ".tex": "latex", ".html": "html", ".htm": "html",
    ".md": "markdown", ".markdown": "markdown", ".py": "python", ".pdf": "pdf", ".svg": "svg",
    ".png": "png",
}  # fmt: skip
_WITH_TABLES = ("text", "latex", "html", "markdown", "pdf")


def format_for(path: str | PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"{path}: its suffix names no format. Use one of {', '.join(SUFFIXES)}, or name the "
            "format."
        )
    return SUFFIXES[suffix]


def checked(format: str, given: dict[str, Any]) -> Options:
    if format not in FORMATS:
        meant = SUFFIXES.get(f".{format}", str(format))  # "tex" is nearer to "text" than to "latex"
        raise InputError(f"unknown format {quoted(format)}. {suggest(meant, FORMATS)}")
    options = Options.read(given)
    if options.fragment and format != "latex":
        raise InputError(
            "only LaTeX has fragments. Choose the format latex, or leave out the fragment option."
        )
    if options.table and format not in _WITH_TABLES:
        raise InputError(f"{format} has no table. Choose from: {', '.join(_WITH_TABLES)}.")
    return options


def render(document: Contents, format: str, **given: Any) -> str | bytes:
    """Bytes for PDF and PNG."""
    return _rendered(document, format, checked(format, given))


def _rendered(document: Contents, format: str, options: Options) -> str | bytes:
    module, _, function = FORMATS[format].rpartition(".")
    found = getattr(import_module(f"symmech.render.{module}"), function)(document, options)
    assert isinstance(found, (str, bytes))
    return found


def save(
    document: Contents, path: str | PathLike[str], format: str | None = None, **given: Any
) -> None:
    require_writable(path)
    format = format or format_for(path)
    options, target = checked(format, given), Path(path)
    if format == "markdown" and target.suffix:
        options = replace(options, folder=f"{target.stem}-figures")
    found = _rendered(document, format, options)
    if format in ("latex", "beamer") and target.suffix.lower() == ".pdf" and not options.fragment:
        found = import_module("symmech.render.pdf").compiled(found)
    for name, content in options.files.items():
        write_atomically(make_folder(target.with_name(str(options.folder))) / name, content)
    write_atomically(path, found)


def for_jupyter(document: Contents, **given: Any) -> str:
    return str(_rendered(document, "markdown", replace(checked("markdown", given), embed=True)))


def plot(solution: Analysis, *names: str, **options: Any) -> Any:
    from symmech.render import images  # noqa: PLC0415  (matplotlib)

    return images.plot(solution, *names, **options)

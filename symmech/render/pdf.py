"""LaTeX to PDF, by whichever engine is on PATH."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from symmech.core.contents import Contents
from symmech.errors import InputError
from symmech.render import latex
from symmech.render.options import Options

_FLAGS = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
_ENGINES = {"pdflatex": _FLAGS, "lualatex": _FLAGS, "xelatex": _FLAGS, "tectonic": ()}
_SECONDS = 600
_REMEDY = "write the LaTeX itself (-o NAME.tex) and compile it elsewhere"


def render(document: Contents, options: Options) -> bytes:
    _engine()  # before any work is done
    return compiled(latex.render(document, options))


def _engine() -> list[str]:
    for name, flags in _ENGINES.items():
        if path := shutil.which(name):
            return [str(Path(path).absolute()), *flags]
    raise InputError(
        f"PDF needs a LaTeX engine, and none of {', '.join(_ENGINES)} is on PATH. Install TeX "
        f"Live or MiKTeX, or {_REMEDY}."
    )


def compiled(source: str) -> bytes:
    command = [*_engine(), "symmech.tex"]
    try:
        with TemporaryDirectory() as folder:
            Path(folder, "symmech.tex").write_text(source, encoding="utf-8")
            run = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS
            )
            made = Path(folder, "symmech.pdf")
            if run.returncode == 0 and made.exists():
                return made.read_bytes()
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"LaTeX did not run to its end ({error}). Instead, {_REMEDY}.") from None
    log = (run.stdout + run.stderr).decode(errors="replace")
    cause = re.search(r"^(?:! |error: )(.*)", log, re.MULTILINE)
    raise InputError(
        f"{Path(command[0]).name} failed: {cause[1].rstrip('. ') if cause else 'it made no PDF'}. "
        f"Install any package that it lacks, or {_REMEDY}."
    )

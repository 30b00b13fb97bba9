"""The `symmech` command. Exit status: 0 done, 1 a claim fails, 2 bad input, 130 interrupted."""

from __future__ import annotations

import gc
import os
import sys

import click

import symmech
from symmech.cli import check, derive, library, streams
from symmech.errors import SymmechError


@click.group(
    commands=[derive.derive, check.check, library.list_derivations, library.show],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(symmech.__version__, message="%(prog)s %(version)s")
def app() -> None:
    """Derive closed forms in mechanics of materials, with the working."""


def main(arguments: list[str] | None = None) -> None:
    streams.prepare()
    try:
        sys.exit(app.main(arguments, prog_name="symmech", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except click.Abort:
        streams.remark("stopped")
        sys.exit(130)
    except SymmechError as error:
        streams.remark(f"error: {error}")
        sys.exit(2)
    except (MemoryError, RecursionError):
        streams.remark("error: the problem is too large. Put numbers in place of some symbols.")
        sys.exit(2)
    except OSError as error:  # as when --help meets a full disk
        streams.abandon(sys.stdout)
        streams.remark(f"error: {error}")
        sys.exit(2)


def run() -> None:
    """`main`, with settings that only the owner of the process may make."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # threads only slow our small matrices
    sys.set_int_max_str_digits(0)  # exact answers may be long, and input has limits of its own
    gc.set_threshold(200_000, 20, 100)  # imports make many objects and no garbage
    try:
        main()
    finally:
        gc.freeze()  # spares a last collection on the way out

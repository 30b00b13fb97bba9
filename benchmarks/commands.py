"""Whole processes: start-up, checking every bundled claim, and refusing absurd input."""

from __future__ import annotations

import compileall
import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import symmech as sm
from benchmarks.timing import best_time, ms, side_by_side, table
from symmech.files.library import folder

ABSURD = {
    "`9^9^9^9`": 'length = "9^9^9^9"',
    "4,000 nested brackets": f'length = "{"(" * 4000}l{")" * 4000}"',
    "20,000 supports": "length = 1\nsupports = [" + '{ type = "pin", at = 0 },' * 20_000 + "]",
    "a 3 MB file": "#" * 3_000_000,
}


def python(*arguments: str, status: int = 0) -> str:
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)
    if done.returncode != status:
        raise RuntimeError(done.stderr or done.stdout)
    return done.stdout


def run() -> None:
    compileall.compile_dir(Path(sm.__file__).parent, quiet=1)  # as an install does
    symmech = partial(python, "-m", "symmech")
    base, derive = side_by_side(
        partial(best_time, partial(python, "-c", "import sympy"), 1),
        partial(best_time, partial(symmech, "derive", "simple-uniform"), 1),
        rounds=15,
    )
    rows = [
        ('`python -c "import sympy"`', ms(base)),
        ("`symmech derive simple-uniform`", f"{ms(derive)} ({derive / base:.2f} times that)"),
    ]
    reports: list[str] = []
    seconds = best_time(
        lambda: reports.append(symmech("check", str(folder()), "--format", "json")),
        1,
    )
    claims = len(json.loads(reports[0])["claims"])
    rows.append((f"`symmech check derivations/` ({claims:,} claims)", f"{seconds:.1f} s"))
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in ABSURD.items():
            path = Path(scratch, "absurd.toml")
            path.write_text(f'kind = "beam"\n{text}\n')
            rows.append(
                (
                    f"refusing {name}",
                    ms(best_time(partial(symmech, "derive", str(path), status=2), 3)),
                )
            )
    table(("command", "whole process"), rows)

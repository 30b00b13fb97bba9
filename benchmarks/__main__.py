"""Runs every benchmark, or those named: `python -m benchmarks beams`."""

from __future__ import annotations

import os
import pkgutil
import platform
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for every contestant alike
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    names = sys.argv[1:] or [name for name in found if name not in ("__main__", "timing")]
    versions = ", ".join(f"{name} {version(name)}" for name in ("sympy", "python-flint", "numpy"))
    print(
        f"Python {platform.python_version()}, {versions}; {platform.machine()}, {os.cpu_count()} "
        "cores"
    )
    for name in names:
        print(f"\n## {name}\n", flush=True)
        import_module(f"benchmarks.{name}").run()


if __name__ == "__main__":
    main()

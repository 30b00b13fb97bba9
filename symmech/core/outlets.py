"""The only way up to the layers above, each named here and loaded on first use.

It lets `problem.solve()` and `derivation.save(...)` exist while nothing imports what stands on it.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any


def formats() -> Any:
    return import_module("symmech.render.formats")


def sizing() -> Any:
    return import_module("symmech.sizing.sizing")


def solutions() -> Any:
    return import_module("symmech.public.solution")

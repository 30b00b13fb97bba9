"""The core's only way to the layers that render and verify, named here and loaded on first use.

It lets `derivation.save(...)` exist while no core module imports a file format.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any


def formats() -> Any:
    return import_module("symmech.render.formats")


def verification() -> Any:
    return import_module("symmech.verification.entry")

"""Symbolic derivations for mechanics of materials: closed forms, worked LaTeX and functions."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from symmech.errors import (
    InputError,
    MechanismError,
    NoClosedFormError,
    OpenOrderError,
    SymmechError,
)
from symmech.kinds import KINDS

__version__ = "0.1.0"

# Names load on first use, so that the command line starts without SymPy and unused topics.
_HOMES = {
    **dict(KINDS.values()),
    "frames.members": "Arc Link Straight",
    "core.parts": (
        "Couple Distributed Fixed Force Guided Pin Roller RotationalSpring Segment Spring Torque"
    ),
    "checking.outcome": "Check",
    "public.document": "Document",
    "core.requests": "Claim Size",
    "core.problem": "Problem",
    "public.solution": "Derivation Solution",
    "public.result": "Result",
    "core.steps": "Step",
    "files.problems": "load loads",
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = ["InputError", "MechanismError", "NoClosedFormError", "OpenOrderError", "SymmechError"]
__all__ += sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'symmech' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"symmech.{_MODULES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return sorted(__all__)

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

__version__ = "0.1.0"

# Names load on first use, so that the command line starts without SymPy and unused topics.
_HOMES = {
    "beams.beam": "Beam",
    "frames.frame": "Frame",
    "frames.members": "Arc Link Straight",
    "sections.section": "Section",
    "shafts.shaft": "Shaft",
    "shafts.bar": "Bar",
    "stability.column": "Column",
    "strength.stress": "Stress",
    "strength.member_stress": "MemberStress",
    "strength.fatigue.problem": "Fatigue",
    "strength.fracture.problem": "Fracture",
    "strength.reliability.problem": "Reliability",
    "springs.springs": "Springs",
    "springs.impact": "Impact",
    "springs.two_mass": "TwoMass",
    "core.parts": (
        "Couple Distributed Fixed Force Guided Pin Roller RotationalSpring Segment Spring Torque"
    ),
    "core.checking.outcome": "Check",
    "core.document": "Document",
    "core.requests": "Claim Size",
    "core.problem": "Problem",
    "core.solution": "Solution",
    "core.result": "Result",
    "core.derivation": "Derivation",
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

"""A cross-section as the user describes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr

from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.solution import Solution
from symmech.notation import dimensions as dim
from symmech.sections.shape import Shape
from symmech.sections.shapes import read_section


@dataclass(frozen=True)
class SectionModel:
    shape: Shape
    torque: Expr
    shear_force: Expr
    G: Expr
    trial: Expr | None  # a stress function to be verified


@dataclass(frozen=True, kw_only=True)
class Section(Problem):
    """A cross-section: its properties, and its stresses under a torque or a shear force.

    >>> from symmech import Section
    >>> Section(section={"shape": "triangle", "width": "b", "height": "h"}).solve().I_x
    b*h**3/36
    """

    kind: ClassVar[str] = "section"
    coordinates: ClassVar[tuple[str, ...]] = ("x", "y")
    methods: ClassVar[tuple[str, ...]] = ("prandtl", "thin_walled")

    section: Value
    torque: Value = None
    shear_force: Value = None
    G: Value = None
    trial: Value = None

    def _solve(self, method: str | None) -> Solution:
        from symmech.sections.solution import SectionSolution

        return SectionSolution(self)

    def _read(self, scope: Scope) -> SectionModel:
        count = len(scope.entries)
        shape = read_section(self.section, scope, "section")
        sizes = {s.name for entry in scope.entries[count:] for s in entry.expr.free_symbols}

        def raw(key: str, usual: str, other: str) -> Value:
            """A flange of thickness T must not be taken for the torque."""
            given = getattr(self, key)
            return given if given is not None else other if usual in sizes else usual

        def load(key: str, size: dim.Dimension, *names: str) -> Expr:
            return scope.read(raw(key, *names), size, key, role="load")

        return SectionModel(
            shape,
            load("torque", dim.MOMENT, "T", "M_t"),
            load("shear_force", dim.FORCE, "V", "V_y"),
            scope.positive(raw("G", "G", "G_s"), dim.STRESS, "G", role="stiffness"),
            None if self.trial is None else scope.read(self.trial, None, "trial", varying=True),
        )

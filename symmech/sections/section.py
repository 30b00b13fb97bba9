"""A cross-section as the user describes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr, S

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.sections.catalogue import read_section
from symmech.sections.model import SectionModel
from symmech.sections.solution import SectionAnalysis


@dataclass(frozen=True, kw_only=True)
class Section(Problem):
    """A cross-section: its properties, and its stresses under a torque or a shear force.

    >>> from symmech import Section
    >>> Section(section={"shape": "triangle", "width": "b", "height": "h"}).solve().I_x
    b*h**3/36
    """

    kind: ClassVar[str] = "section"
    _analysis: ClassVar[type[Analysis]] = SectionAnalysis
    coordinates: ClassVar[tuple[str, ...]] = ("x", "y")
    methods: ClassVar[tuple[str, ...]] = ("prandtl", "thin_walled")

    section: Value
    torque: Value = None
    twist_rate: Value = None
    shear_force: Value = None
    G: Value = None
    trial: Value = None
    nu: Value = None

    def _read(self, scope: Scope) -> SectionModel:
        count = len(scope.entries)
        shape = read_section(self.section, scope, "section")
        sizes = {s.name for entry in scope.entries[count:] for s in entry.expr.free_symbols}

        def raw(key: str, *defaults: str) -> Value:
            """A flange of thickness T must not be taken for the torque."""
            given = getattr(self, key)
            return defaults[defaults[0] in sizes] if given is None else given

        def load(key: str, size: dim.Dimension, *defaults: str) -> Expr:
            return scope.read(raw(key, *defaults), size, key, role="load")

        twisted = self.twist_rate is not None
        if twisted and self.torque is not None:
            raise InputError("twist_rate: it follows from the torque. Give only one of the two.")
        return SectionModel(
            shape,
            None if twisted else load("torque", dim.MOMENT, "T", "M_t"),
            load("twist_rate", dim.ANGLE / dim.LENGTH) if twisted else None,
            load("shear_force", dim.FORCE, "V", "V_y"),
            scope.positive(raw("G", "G", "G_s"), dim.STRESS, "G", role="stiffness"),
            None if self.trial is None else scope.read(self.trial, None, "trial", varying=True),
            S.Zero if self.nu is None else self._read_poisson(scope),
        )

    def _read_poisson(self, scope: Scope) -> Expr:
        nu = scope.read(self.nu, dim.NUMBER, "nu")
        refusal = "nu: Poisson's ratio lies above -1 and at most at 1/2. Correct it."
        scope.require(-S.One, nu, refusal.__str__)
        scope.require(nu, S.Half, refusal.__str__, strict=False)
        return nu

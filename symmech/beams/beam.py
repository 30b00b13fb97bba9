"""The beam as the user describes it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr

from symmech.beams.solution import BeamAnalysis
from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.tables import Choice
from symmech.errors import InputError
from symmech.members.model import Stretch
from symmech.members.problem import Layout, MemberProblem, tables
from symmech.members.stiffness import read_spans
from symmech.members.theories.bending import EI, GA
from symmech.members.theories.foundation import ON_FOUNDATION, k
from symmech.members.theory import Theory, Variable
from symmech.sections.shape import Shape


@dataclass(frozen=True, kw_only=True)
class Beam(MemberProblem):
    """A straight beam from x = 0 to x = length, with small deflections in one plane.

    >>> from symmech import Beam, Fixed, Force
    >>> beam = Beam(length="l", supports=[Fixed(0)], loads=[Force("l", down="F")])
    >>> beam.solve().deflection("l")
    -F*l**3/(3*E*I)
    """

    kind: ClassVar[str] = "beam"
    methods: ClassVar[tuple[str, ...]] = ("singularity", "castigliano")
    parts: ClassVar[Mapping[str, Choice]] = tables(ON_FOUNDATION, "EI E I section GA foundation")
    _analysis: ClassVar[type[Analysis]] = BeamAnalysis
    _theory: ClassVar[Theory] = ON_FOUNDATION

    loads: Any = ()
    hinges: Any = ()
    EI: Value = None
    E: Value = None
    I: Value = None
    section: Value = None
    GA: Value = None
    foundation: Value = None

    def _solve(self, method: str | None) -> Analysis:
        if method == "castigliano":
            from symmech.beams.castigliano import CastiglianoAnalysis  # noqa: PLC0415  (rare)

            return CastiglianoAnalysis(self)
        return BeamAnalysis(self)

    def _read_properties(self, layout: Layout) -> Mapping[Variable, Sequence[Stretch]]:
        return {
            EI: [span.stiffness(_about_horizontal_axis) for span in read_spans(layout, self, EI)],
            GA: self._read_property(layout, GA),
            k: self._read_property(layout, k),
        }


def _about_horizontal_axis(shape: Shape) -> Expr:
    if shape.I_xy != 0:
        raise InputError(
            f"{shape.key}: its principal axes are inclined, so the beam would bend sideways too. "
            "If it is held against that, give its I in place of the section."
        )
    return shape.I_x

"""The column as the user describes it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr, S

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.core.tables import Choice, word_of
from symmech.errors import InputError, quoted, suggest
from symmech.members.model import Stretch
from symmech.members.problem import Layout, MemberProblem, tables
from symmech.members.stiffness import read_spans
from symmech.members.theories.bending import EI
from symmech.members.theories.buckling import BUCKLING
from symmech.members.theory import Theory, Variable
from symmech.notation import dimensions as dim
from symmech.notation.names import GREEK
from symmech.notation.operations import X
from symmech.sections.shape import Shape
from symmech.stability.analysis import ColumnAnalysis
from symmech.stability.layout import check_held, lay_out
from symmech.stability.model import ColumnModel, Design

_ADVICE = ("theoretical", "conservative", "recommended")
_TABLES = tables(BUCKLING, "EI E I section")
#: A beam's supports, which here cannot be displaced.
_SUPPORTS = Choice(
    {
        word: (cls, "at k" if "spring" in word else "at")
        for word, (cls, _) in _TABLES["supports"].types.items()
    }
)


@dataclass(frozen=True, kw_only=True)
class Column(MemberProblem):
    """A straight column from x = 0 to x = length, compressed by a force at its ends.

    >>> from symmech import Column, Fixed
    >>> Column(length="l", supports=[Fixed(0)]).solve().critical_load
    pi**2*E*I/(4*l**2)
    """

    kind: ClassVar[str] = "column"
    _analysis: ClassVar[type[Analysis]] = ColumnAnalysis
    parts: ClassVar[Mapping[str, Choice]] = {"supports": _SUPPORTS, "segments": _TABLES["segments"]}
    _theory: ClassVar[Theory] = BUCKLING

    hinges: Any = ()
    EI: Value = None
    E: Value = None
    I: Value = None
    section: Value = None
    axis: Value = None
    A: Value = None
    c: Value = None
    end_constant: Value = None
    strength: Value = None
    load: Value = None
    eccentricity: Value = None

    @property
    def _axis(self) -> str | None:
        return None if self.axis is None else word_of(self.axis, "axis", ("x", "y"))

    def _read(self, scope: Scope) -> ColumnModel:
        member = super()._read(scope)
        stretches = member.properties[EI]
        for stretch in stretches:
            if stretch.value.has(X):
                raise InputError(
                    f"{stretch.key}: a column's stiffness cannot vary with x. Describe a taper "
                    "as steps, with segments."
                )
        member.line.require_order(member.line.loose)
        reference = next((s for s in stretches if s.key == "EI"), stretches[0])
        layout, positions = lay_out(scope, member, reference.value)
        constant = self._read_end_constant(scope)
        if member.restraints or not isinstance(constant, Expr):
            check_held(layout, scope)
        design = self._read_design(scope, reference)
        u = scope.symbols[scope.symbols.unused("u", "v", "lambda").name]
        return ColumnModel(
            **member.fields(),
            reference=reference.value,
            layout=layout,
            positions=positions,
            u=u,
            end_constant=constant,
            design=design,
        )

    def _read_properties(self, layout: Layout) -> Mapping[Variable, Sequence[Stretch]]:
        return {EI: [span.stiffness(self._second_moment) for span in read_spans(layout, self, EI)]}

    def _second_moment(self, shape: Shape) -> Expr:
        """A column buckles about its weakest axis, unless it is braced against that."""
        if self._axis is None:
            return shape.principal[1]
        return shape.I_x if self._axis == "x" else shape.I_y

    def _read_end_constant(self, scope: Scope) -> Expr | str | None:
        raw = self.end_constant
        word = raw.strip().lower() if isinstance(raw, str) else ""
        if raw is None or word in _ADVICE:
            return word if word in _ADVICE[1:] else None
        if len(word) > 3 and word.isalpha() and word not in GREEK and not scope.declares(raw):
            raise InputError(f"end_constant: unknown word {quoted(raw)}. {suggest(word, _ADVICE)}")
        return scope.positive(raw, dim.NUMBER, "end_constant")

    def _read_design(self, scope: Scope, stretch: Stretch) -> Design:
        def given(key: str, dimension: dim.Dimension) -> Expr | None:
            raw = getattr(self, key)
            return None if raw is None else scope.positive(raw, dimension, key)

        shape = stretch.shape
        if shape is None and self.axis is not None:
            raise InputError("axis: it picks an axis of the section, and there is none. Remove it.")
        if shape is not None and self.A is not None:
            raise InputError('A: "section" is given as well, and has its own area. Remove one.')
        area, second_moment = given("A", dim.AREA), None
        if shape is not None:
            area, second_moment = shape.area, self._second_moment(shape)
        elif self.EI is None and not self.segments:
            raw = "I" if self.I is None else self.I
            second_moment = scope.read(raw, dim.SECOND_MOMENT, "I", role="stiffness")
        if (
            self.load is not None
            and scope.known.sign(scope.read(self.load, dim.FORCE, "load")) == -1
        ):
            raise InputError("load: a column's load is positive in compression. Drop the sign.")
        offset = None
        if self.eccentricity is not None:
            offset = scope.read(self.eccentricity, dim.LENGTH, "eccentricity")
            refusal = "eccentricity: it is a distance, so it cannot be negative. Drop the sign."
            scope.require(S.Zero, offset, refusal.__str__, strict=False)
        return Design(
            second_moment,
            area,
            given("c", dim.LENGTH),
            shape,
            self._axis,
            given("strength", dim.STRESS),
            given("load", dim.FORCE),
            offset,
        )

"""The working of elastic buckling, told from the conditions that the solver itself uses."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain
from math import prod
from typing import Any

from sympy import Expr, Float, Function, Mul, Rational, S, cos, sin

from symmech.algebra import build
from symmech.algebra.computed import Computed
from symmech.algebra.precision import mp
from symmech.core.formula import Formula, sqrt, written
from symmech.core.steps import Detail, Equation, Step, equation, joined, say, step, supposed
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.errors import InputError
from symmech.members.homogeneous import RIGID, Condition
from symmech.members.theories.bending import M, theta, y
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.notation.ordering import is_negative
from symmech.stability import roots
from symmech.stability.buckling import Buckling
from symmech.stability.characteristic import product
from symmech.stability.conditions import conditions, wave_number
from symmech.stability.layout import Span

_MOST_SPANS = 6  # whose conditions are listed

_LONGEST = 400  # operations in a characteristic equation that is shown


class BucklingSteps:
    def __init__(self, buckling: Buckling, sheet: Worksheet) -> None:
        self.buckling, self.model, self.scope = buckling, buckling.model, buckling.scope
        self.layout, self.u, self.sheet = buckling.layout, buckling.model.u, sheet
        self.tidy = self.scope.tidy
        unused, count = self.scope.symbols.unused, len(self.layout.spans)
        self.force = unused("P", "F", "N")
        self.curves = ["y"] if count == 1 else [f"y_{k}" for k in range(1, count + 1)]
        self.constants = (
            [unused(f"C_{k}", f"D_{k}") for k in range(1, 5)]
            if count == 1
            else [unused(f"{head}_{k}") for k in range(1, count + 1) for head in "ABCD"]
        )

    @cached_property
    def stiffnesses(self) -> dict[Expr, Formula]:
        """For each ratio to the reference, the stiffness if it is brief, and otherwise a name."""
        found: dict[Expr, Formula] = {}
        ratios = dict.fromkeys([S.One, *(span.stiffness for span in self.layout.spans)])
        for number, ratio in enumerate(ratios):
            value = self.tidy(ratio * self.model.reference)
            factors = sorted(Mul.make_args(value), key=str)
            if value.free_symbols and all(f.is_Symbol or f.is_Integer for f in factors):
                found[ratio] = prod(factors, start=Formula(S.One))
            else:
                name = f"EI_{number}" if number else "EI"
                found[ratio] = self.sheet.given(name, value, dim.RIGIDITY)
        return found

    def _y(self, span: int, order: int, at: Expr = X) -> Expr:
        return label(self.curves[span] + "'" * order, at)

    def _moment(self, span: int, order: int = 0, at: Expr = X) -> Formula:
        """EI y'', or a derivative of it."""
        return self.stiffnesses[self.layout.spans[span].stiffness] * self._y(span, 2 + order, at)

    def _shear(self, span: int, order: int = 0, at: Expr = X) -> Formula:
        """The force across the straight axis, or a derivative of it."""
        return self._moment(span, 1 + order, at) + Formula(self.force) * self._y(
            span, 1 + order, at
        )

    def _stretch(self, span: int) -> tuple[Expr, Expr, Expr] | None:
        start, end = self.model.positions[span : span + 2]
        return (start, X, end) if len(self.curves) > 1 else None

    def steps(self) -> Iterator[Step]:
        spans, is_long = range(min(len(self.curves), _MOST_SPANS)), len(self.curves) > _MOST_SPANS
        more = " The other stretches are alike." if is_long else ""
        reason = say(
            "Under an axial force {}, a slightly bent shape is in equilibrium if it satisfies "
            "this equation.{}",
            self.force,
            more,
        )
        laws = [equation(self._shear(k, 1).written, 0, where=self._stretch(k)) for k in spans]
        names = [EI.equations for EI in self.stiffnesses.values() if isinstance(EI, Line)]
        yield step("Governing equation", reason, chain(laws, *names[:_MOST_SPANS]))
        shapes = (self.buckling.shape(k, self.u, self.constants) for k in spans)
        u = self.tidy(self.model.length) * sqrt(self.force / self.stiffnesses[S.One])
        yield step(
            "General solution",
            say("The load enters through the pure number {} alone.", self.u),
            [
                equation(self.u, u.written),
                *(equation(self._y(k, 0), shape) for k, shape in enumerate(shapes)),
            ],
        )
        if not is_long:
            found = conditions(self.layout, self.u, self.tidy, self._waves)
            reason = say("There is one condition for each constant.")
            yield step("Boundary conditions", reason, map(self._stated, found))
            yield step(
                "Equations",
                "Putting the general solution into these conditions gives a homogeneous system.",
                map(self._written_out, found),
                detail=Detail.MAIN if len(self.curves) <= 2 else Detail.FULL,
            )
        reason = say(
            "A bent shape is possible only if the determinant of the conditions vanishes. Factors "
            "that cannot vanish are left out."
        )
        condition = self._characteristic()
        reason += () if condition else say(" It is too long to show here.")
        yield step("Buckling condition", reason, condition)

    def _characteristic(self) -> list[Equation]:
        if len(self.curves) > _MOST_SPANS:
            return []
        with suppress(InputError):
            whole = product(self.buckling.factors)
            if whole.count_ops() <= _LONGEST:
                return [equation(whole, 0)]
        return []

    def _waves(self, span: Span) -> tuple[Expr, Expr]:
        angle = build.product(S.One, [self.tidy(span.length * wave_number(span)), self.u])
        return sin(angle, evaluate=False), cos(angle, evaluate=False)

    def _written_out(self, condition: Condition) -> Equation:
        terms = [build.product(S.One, [c, self.constants[k]]) for k, c in condition.row.items()]
        flip = 2 * sum(map(is_negative, terms)) > len(terms)
        return equation(build.total(build.product(-S.One, [t]) if flip else t for t in terms), 0)

    def _stated(self, condition: Condition) -> Equation:
        k, spans, subject = condition.node, condition.spans, condition.subject
        node, at = self.layout.nodes[k], self.model.positions[k]
        if subject in (y, theta):
            noun = "slope" if subject == theta else "deflection"
            sides = [self._y(span, subject == theta, at) for span in spans]
            if len(sides) == 1:
                return equation(*sides, 0, note=f"no {noun} at the support")
            return equation(*sides, note=f"the {noun} is continuous")
        turns = subject == M
        rate = node.turning if turns else node.lateral
        efforts = [(self._moment if turns else self._shear)(span, at=at) for span in spans]
        words = "moment" if turns else "transverse force"
        if rate == 0 or rate is RIGID:
            if len(spans) == 1:
                return equation(efforts[0].written, 0, note=f"no {words}")
            return equation(*map(written, efforts), note=f"the {words} is continuous")
        spring = self.tidy(rate * self.model.reference / self.model.length ** (1 if turns else 3))
        # The spring's force lowers the shear to its right, and its couple raises the moment.
        sign = (1 if turns else -1) * (1 if spans[-1] == k else -1)
        other = sum(efforts[:-1]) + sign * Formula(spring) * self._y(spans[-1], turns, at)
        return equation(efforts[-1].written, other.written, note=f"the spring takes the {words}")

    def root_heading(self, number: int) -> Heading:
        if self.layout.symbols:
            reason = say("Each factor has a lowest positive root, and the least of them governs.")
        else:
            root = roots.root(self.layout, number)
            reason = say(
                "Take the {}{}. The count of Wittrick and Williams shows that {}.",
                "lowest positive root" if number == 1 else f"positive root number {number}",
                ", which is found numerically" if root.u.has(Computed) else "",
                "none lies below it" if number == 1 else "none has been skipped",
            )
            if others := [n for n in root.shared if n != number]:
                reason += say(" It is a repeated root, shared with mode {}.", joined(others))
        title = "Lowest root" if number == 1 else f"Root {number}"
        return self.sheet.under(title, reason, before=self._before_root)

    def _before_root(self) -> Iterator[Step]:
        if self.model.end_constant is not None:  # which kept these out of the opening
            yield from self.steps()
        if self.scope.variant.numbers and (valued := self._characteristic()):
            reason = "With the given values, the buckling condition is as follows."
            yield step("In numbers", reason, valued, meanings=self.sheet.meanings)

    def mode_step(self, number: int) -> Step:
        values = roots.mode(self.layout, number)
        names = self.constants
        if number > 1:
            names = [self.scope.symbols.unused(f"{constant}_{number}") for constant in names]
        pairs = list(zip(names, values, strict=True))[: 4 * _MOST_SPANS]
        reason = say(
            "At {} the conditions fix the constants but for a common factor, so the amplitude is "
            "arbitrary.",
            supposed(self.u, "=", *self.buckling.roots(number)),
        )
        found = (equation(*pair) for pair in pairs)
        title = "Constants of the mode" if number == 1 else f"Constants of mode {number}"
        return step(title, reason, found, detail=Detail.FULL, meanings=dict(pairs))

    def meanings(self) -> dict[Any, Any]:
        """The first mode, as a function of whatever symbols the layout holds."""
        layout, symbols = self.layout, self.layout.symbols

        def solved(index: int | None) -> Expr:
            def value(*numbers: Any) -> Any:
                exact = (Rational(Float(n, mp.dps)) for n in numbers)
                at = layout.at(dict(zip(symbols, exact, strict=True)))
                return roots.root_value(at, 1) if index is None else roots.mode_value(at, 1, index)

            return type(f"solved{index}", (Function,), {"mp_value": staticmethod(value)})(*symbols)

        u = solved(None) if symbols else self.buckling.roots(1)[0]
        values = [*map(solved, range(len(self.constants)))] if symbols else roots.mode(layout, 1)
        found: dict[Any, Any] = dict(zip(self.constants, values, strict=True))
        found |= {self.u: u, self.force: u**2 * self.model.reference / self.model.length**2}

        def derivative(span: int, order: int, at: Expr) -> Expr:
            shape = self.buckling.shape(span, self.u, self.constants)
            return shape.diff(X, order).xreplace({X: at}).xreplace(found)

        for span, curve in enumerate(self.curves):
            found |= {curve + "'" * order: partial(derivative, span, order) for order in range(5)}
        return found

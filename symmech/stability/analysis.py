"""A solved column: the quantities that it offers, and what it shows by default."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Mul, Piecewise, S, pi

from symmech.algebra.computed import Computed, folded
from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula, least
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.core.worksheet import Line, Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style, label
from symmech.notation.operations import X
from symmech.stability.buckling import Buckling
from symmech.stability.characteristic import product
from symmech.stability.description import description
from symmech.stability.design import DesignData
from symmech.stability.euler import EulerLoad
from symmech.stability.johnson import ColumnCurve
from symmech.stability.model import ColumnModel
from symmech.stability.scaling import equation_like, mode_like
from symmech.stability.secant import EccentricLoad, secant_stress
from symmech.stability.steps import BucklingSteps

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route

Limits = tuple[tuple[Expr, str], ...]


def _one_decimal(product: Expr) -> Expr:
    number, rest = product.as_independent(*product.free_symbols, pi, as_Add=False)
    return folded(number) * rest


def _book_form(value: Expr) -> Expr:
    """With one decimal for what was found numerically, and a factor taken into each case."""
    if value.has(Computed):
        value = folded(value).replace(lambda part: part.is_Mul and part.has(Computed), _one_decimal)
    for cases in Mul.make_args(value):
        if isinstance(cases, Piecewise):
            scaled = ((case * value.xreplace({cases: S.One}), when) for case, when in cases.args)
            return Piecewise(*scaled, evaluate=False)
    return value


class ColumnAnalysis(Analysis):
    model: ColumnModel

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.sheet = Worksheet(self.scope, _book_form)
        self.buckling = Buckling(self.model, self.scope)
        self.working = BucklingSteps(self.buckling, self.sheet)
        self.data = DesignData(self.model, self.sheet)
        self.elastic = EulerLoad(self.data, self.working)

    def answer(self, name: str, *arguments: Any) -> Answer:
        answer = super().answer(name, *arguments)
        return replace(answer, numeric=True) if answer.expr.has(Computed) else answer

    # ---- elastic buckling

    @quantity(None)
    def characteristic_equation(self) -> Answer:
        """What vanishes at each buckling load, in u = l sqrt(P / EI)."""
        whole, name = product(self.buckling.factors), label("f", self.model.u)
        return Answer(whole, name, steps=self.working.steps, rescaled=equation_like)

    @quantity(dim.NUMBER)
    def theoretical_end_constant(self) -> Answer:
        """C in P = C pi^2 EI / l^2, from the lowest root of the characteristic equation."""
        return self.sheet.answer(self.elastic.theoretical, "End constant")

    @quantity(dim.NUMBER)
    def conservative_end_constant(self) -> Answer:
        """The design value that takes no credit for fixing an end of a braced column."""
        return self.sheet.answer(self.elastic.advised("conservative"), "End constant")

    @quantity(dim.NUMBER)
    def recommended_end_constant(self) -> Answer:
        """The design value for a well-known load and a generous factor of safety."""
        return self.sheet.answer(self.elastic.advised("recommended"), "End constant")

    @quantity(dim.NUMBER)
    def end_constant(self) -> Answer:
        """The C in use: the theoretical one, unless the problem names another."""
        return self.sheet.answer(self.elastic.C)

    @quantity(dim.FORCE)
    def euler_load(self) -> Answer:
        """The elastic buckling load, C pi^2 EI / l^2."""
        return self.sheet.answer(self.elastic.P_E)

    @quantity(dim.FORCE, Argument.INDEX)
    def buckling_load(self, n: int) -> Answer:
        """The n-th elastic buckling load, from the lowest; a double root counts twice."""
        return self.sheet.answer(self.elastic.load(f"P_{n}", self.elastic.constants(n)))

    @quantity(dim.LENGTH)
    def effective_length(self) -> Answer:
        """The length of the pinned column that buckles at the same load: l / sqrt(C)."""
        return self.sheet.answer(self.elastic.l_e)

    def _on_column(self, at: Expr) -> Limits:
        length = self.model.length
        words = "the position is off the column, which runs from 0 to "
        words += self.scope.show(length, dim.LENGTH)
        if -1 in (self.scope.known.sign(at), self.scope.known.sign(length - at)):
            raise InputError(f"{words}. Ask for a point on it.")
        return (at, words), (length - at, words)

    @quantity(dim.NUMBER, dim.LENGTH, Argument.INDEX)
    def mode(self, x: Expr, n: int = 1) -> Answer:
        """The shape of the n-th mode. Its amplitude is arbitrary."""

        def steps() -> list[Step]:
            return [*self.sheet.steps(*self.elastic.constants(n)), self.working.mode_step(n)]

        limits, name = self._on_column(x), label("phi" if n == 1 else f"phi_{n}", x)
        rescaled = partial(mode_like, self.model.length, self.scope.values) if x == X else None
        shape = self.buckling.mode(n, x)
        return Answer(shape, name, "Mode shape", steps, limits, rescaled=rescaled)

    # ---- a central load on real material

    @cached_property
    def curve(self) -> ColumnCurve:
        curve = ColumnCurve(self.elastic)
        self.euler_load()  # the second route builds on it, so it must be verified too
        return curve

    @quantity(dim.LENGTH)
    def radius_of_gyration(self) -> Answer:
        """k = sqrt(I / A), about the axis of buckling."""
        return self.sheet.answer(self.data.k)

    @quantity(dim.NUMBER)
    def slenderness(self) -> Answer:
        """l / k, with the column's actual length."""
        return self.sheet.answer(self.data.slenderness)

    @quantity(dim.NUMBER)
    def transition_slenderness(self) -> Answer:
        """The l / k at which Johnson's parabola touches Euler's curve."""
        return self.sheet.answer(self.curve.s_1)

    @quantity(dim.FORCE)
    def johnson_load(self) -> Answer:
        """The load on Johnson's parabola, which applies up to the transition slenderness."""
        P_J = self.curve.P_J
        lost = self.scope.field(self.sheet.value(1 - P_J / (self.data.A * self.data.S_y))).expr
        words = "the column is far too long for Johnson's formula. Ask for critical_load"
        return self.sheet.answer(P_J, limits=((1 - lost, words),))

    @cached_property
    def _critical(self) -> Line:
        return self.elastic.P_E if self.model.design.strength is None else self.curve.P_cr

    def _from_critical(self, line: Line, title: str = "") -> Answer:
        def steps() -> Iterator[Step]:
            if self.model.design.strength is not None:
                yield from self.curve.choice(self.values)
            yield from self.sheet.steps(line)

        return self.sheet.answer(line, title, steps=steps)

    @quantity(dim.FORCE)
    def critical_load(self) -> Answer:
        """Euler's load; or, given a strength, Johnson's where the column is too short for that."""
        self.euler_load()
        return self._from_critical(self._critical)

    @quantity(dim.STRESS)
    def critical_stress(self) -> Answer:
        """The critical load over the area."""
        self.critical_load()
        heading = self.sheet.under("Critical stress", "Divide the critical load by the area.")
        return self._from_critical(
            heading.define("sigma_cr", self._critical / self.data.A, dim.STRESS)
        )

    @quantity(dim.NUMBER)
    def safety_factor(self) -> Answer:
        """The load at failure over the load: at buckling, or at first yield if that is sooner."""
        design, P = self.model.design, self.data.P
        self.critical_load()
        failure: Formula = self._critical
        if design.eccentricity is not None and design.strength is not None:
            self.secant_load()
            failure = least(failure, self.eccentric.P_y)
        heading = self.sheet.under("Factor of safety", "Divide the load at failure by the load.")
        return self._from_critical(heading.define("n n_s", failure / P, dim.NUMBER), heading.title)

    # ---- an eccentric load

    @cached_property
    def eccentric(self) -> EccentricLoad:
        eccentric = EccentricLoad(self.elastic)
        self.euler_load()
        return eccentric

    def _unbuckled(self) -> Limits:
        room = self.eccentric.elastic.P_E.value - self.data.P.value
        words = "the load is above the Euler load, so the column has already buckled"
        if self.scope.known.sign(room) in (0, -1):
            raise InputError(f"{words}. Lower the load, or stiffen the column.")
        return ((room, words),)

    @quantity(dim.LENGTH, dim.LENGTH)
    def deflection(self, x: Expr) -> Answer:
        """Under the eccentric load, positive the way that the column bows."""
        model, eccentric, limits = self.model, self.eccentric, self._unbuckled()
        other_ends = model.restraints and model.layout.ends != eccentric.ends
        if other_ends or self.sheet.sign(eccentric.l - self.data.length) != 0:
            raise InputError(
                "with this end_constant the shape is that of an equivalent column. Ask for "
                "max_deflection, or leave end_constant out."
            )
        shape, steps = eccentric.deflection(), partial(self.sheet.steps, eccentric.w_max)
        return Answer(
            shape.xreplace({X: x}), label("y_e", x), "", steps, limits + self._on_column(x)
        )

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The greatest bow under the eccentric load."""
        limits = self._unbuckled()
        return self.sheet.answer(self.eccentric.delta, "Greatest deflection", limits=limits)

    @quantity(dim.MOMENT)
    def max_moment(self) -> Answer:
        """EI y'' where it is greatest: negative between pins, and positive at a fixed base."""
        limits = self._unbuckled()
        return self.sheet.answer(self.eccentric.M_max, "Greatest bending moment", limits=limits)

    @quantity(dim.NUMBER)
    def eccentricity_ratio(self) -> Answer:
        """e c / k^2."""
        e, c, k = self.data.e, self.data.c, self.data.k
        reason = "It is the bending stress over the direct stress, before the column bows."
        heading = self.sheet.under("Eccentricity ratio", reason)
        return self.sheet.answer(heading.define("epsilon", e * c / k**2, dim.NUMBER))

    @quantity(dim.STRESS)
    def max_stress(self) -> Answer:
        """The greatest compressive stress, by the secant formula."""
        limits = self._unbuckled()
        return self.sheet.answer(
            self.eccentric.sigma_c, "Greatest compressive stress", limits=limits
        )

    @quantity(dim.FORCE)
    def secant_load(self) -> Answer:
        """The eccentric load at which the greatest stress reaches the strength."""
        return self.sheet.answer(self.eccentric.P_y, "Load at first yield")

    @quantity(dim.STRESS)
    def strut_stress(self) -> Answer:
        """The greatest compressive stress in a strut too short to bow."""
        data = self.data
        stress = secant_stress(data.P, data.A, data.e, data.c, data.k, 0)
        reason = "Add the direct stress to the bending stress, which no deflection increases."
        line = self.sheet.under("Short strut", reason).define("sigma_s", stress, dim.STRESS)
        return self.sheet.answer(line, "Stress in the strut")

    @quantity(dim.NUMBER)
    def strut_slenderness(self) -> Answer:
        """The l / k up to which a strut is short: it bows by 1% of the eccentricity there."""
        return self.sheet.answer(self.eccentric.s_2, "Greatest slenderness of a short strut")

    # ---- what is shown

    @cached_property
    def style(self) -> Style:
        style, load, working = self.scope.style, self.model.design.load, self.working
        first = {working.force, *working.constants, *(load.free_symbols if load else ())}
        straight = [c for k, c in enumerate(working.constants) if k % 4 > 1]
        return replace(
            style,
            loads=style.loads | {"C", "pi", *(symbol.name for symbol in first)},
            trailing=frozenset({working.force, *straight}),
        )

    def meanings(self) -> Mapping[Any, Any]:
        found = self.sheet.meanings | (self.working.meanings() if self.model.restraints else {})
        found["f"] = lambda u: product(self.buckling.factors).xreplace({self.model.u: u})
        return found

    def span(self) -> tuple[Expr, Expr, Expr]:
        return S.Zero, X, self.model.length

    def default_queries(self) -> Iterator[str]:
        if not self.model.layout.symbols or self.model.end_constant is not None:
            yield "critical_load"  # which else may have no closed form

    def optional_queries(self) -> Iterator[str]:
        model, design = self.model, self.model.design
        if model.end_constant is None:
            if model.layout.symbols:
                yield from ("characteristic_equation", "critical_load")
            yield "end_constant"
            if design.strength is None and design.eccentricity is None:
                yield "mode(x)"
        if design.eccentricity is not None:
            yield from ("max_deflection", "max_stress", "secant_load")
        yield "safety_factor"

    def steps(self) -> Iterator[Step]:
        yield narration.given(self.scope, description(self.model, self.scope))
        if self.model.end_constant is None:
            yield from self.working.steps()

    def route(self, point: Point) -> Route:
        from symmech.stability.verify import ColumnRoute  # noqa: PLC0415  (it loads NumPy)

        return ColumnRoute(point, self.answer, self.model)

    def figures(self) -> Iterable[Figure]:
        from symmech.stability.figures import figures  # noqa: PLC0415  (it loads NumPy)

        return figures(self, self.working.force, lambda numbers: self.at(numbers).curve)

"""The torsion quantities of a solved section."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, Function, S, factor_terms, sqrt

from symmech.algebra import build
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.core.worksheet import Line
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.sections.shape import Shape
from symmech.sections.torsion import series
from symmech.sections.torsion.constants import is_rectangle, torsion_of
from symmech.sections.torsion.estimate import in_decimals
from symmech.sections.torsion.polynomial import FromEquation, U, V
from symmech.sections.torsion.rectangle import Rectangle
from symmech.sections.torsion.theory import OUTSIDE, Torsion, length
from symmech.sections.torsion.thin_walled import ThinWalled
from symmech.sections.torsion.trial import size_symbols, verified
from symmech.sections.torsion.twist import PEAK, TWIST_RATE, Twist

if TYPE_CHECKING:
    from symmech.drawing import Figure, Sample, Sketch


class TorsionQuantities(Analysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        model = self.model
        self._trial = None if model.trial is None else verified(model.trial, model.shape, model)
        self._torsion_was_asked = False
        self._to_constant: list[Step] = []

    @property
    def _torsion(self) -> Torsion:
        found = torsion_of(self.model.shape, self.problem.method)
        self._torsion_was_asked = True  # a refusal gets no figure
        return found

    @cached_property
    def twist(self) -> Twist:
        own_theta = self._trial.theta if self._trial else None
        return Twist(self.sheet, self._torsion, self.model, own_theta)

    def _worked(self, value: Expr, name: Expr, title: str, goal: str = "", *lines: Line) -> Answer:
        """An answer whose working finds J, goes on to the `goal`, and ends with the lines."""

        def steps() -> list[Step]:
            from symmech.sections.torsion import derivation  # noqa: PLC0415  (NumPy)

            self._to_constant = self._to_constant or derivation.constant(self.twist, self._trial)
            further = derivation.further(self.twist, goal) if goal else []
            rate = self.sheet.steps(self.twist.theta) if goal and lines else []
            return [*self._to_constant, *rate, *further, *self.sheet.steps(*lines)]

        unbounded = value is S.Infinity
        numeric = self._torsion.numeric and not unbounded
        return Answer(value, name, title, steps, numeric=numeric, unbounded=unbounded)

    def _of_line(self, line: Line, title: str, goal: str = "") -> Answer:
        return self._worked(self.twist.tidy(line.value), line.label, title, goal, line)

    @quantity(dim.SECOND_MOMENT)
    def torsion_constant(self) -> Answer:
        """J, in T = G J theta. It is the polar second moment only for a circle or a tube."""
        twist = self.twist
        return self._worked(twist.tidy(twist.theory.constant), twist.J.label, "Torsion constant")

    @quantity(dim.NUMBER)
    def torsion_constant_error(self) -> Answer:
        """The estimated relative error of a numerical J; zero for a closed form."""
        name = self.sheet.free_label("epsilon delta")
        return self._worked(self._torsion.error, name, "Relative error")

    @quantity(TWIST_RATE)
    def twist_rate(self) -> Answer:
        """The angle of twist per unit length."""
        return self._of_line(self.twist.theta, "Rate of twist")

    @quantity(dim.MOMENT)
    def torque(self) -> Answer:
        """The torque, anticlockwise."""
        return self._of_line(self.twist.T, "Torque")

    @quantity(dim.STRESS)
    def max_torsion_stress(self) -> Answer:
        """The greatest shear stress. It is infinite at a sharp re-entrant corner."""
        if self._torsion.peak is S.Infinity:
            name = self.sheet.free_label(PEAK)
            return self._worked(S.Infinity, name, "The peak stress is unbounded", "peak")
        return self._of_line(self.twist.peak, "Greatest torsional stress", "peak")

    @quantity(dim.LENGTH, Argument.WORD)
    def max_torsion_stress_at(self, axis: str) -> Answer:
        """The x or y of a point at which the shear stress is greatest."""
        if axis not in ("x", "y"):
            raise InputError(f"the axis is x or y, not {quoted(axis)}.")
        value = self.twist.tidy(self._torsion.peak_at["xy".index(axis)])
        name = self.sheet.free_label(f"{axis}_tau")
        lines = [] if self._torsion.peak is S.Infinity else [self.twist.peak]
        return self._worked(value, name, "Place of the greatest stress", "peak", *lines)

    @quantity(dim.INTENSITY, dim.LENGTH, dim.LENGTH, attribute=True)
    def stress_function(self, x: Expr | None = None, y: Expr | None = None) -> Answer:
        """Prandtl's phi, which is zero on the outer edge."""
        name = self.twist.phi.name
        return self._at_point(self._torsion.phi, x, y, name, "Stress function", "phi")

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH, attribute=True)
    def tau_zx(self, x: Expr | None = None, y: Expr | None = None) -> Answer:
        """The torsional shear stress along x."""
        return self._at_point(lambda *at: self._torsion.stress(*at)[0], x, y, "tau_zx")

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH, attribute=True)
    def tau_zy(self, x: Expr | None = None, y: Expr | None = None) -> Answer:
        """The torsional shear stress along y."""
        return self._at_point(lambda *at: self._torsion.stress(*at)[1], x, y, "tau_zy")

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH, attribute=True)
    def torsion_stress(self, x: Expr | None = None, y: Expr | None = None) -> Answer:
        """The resultant torsional shear stress."""

        def resultant(x: Expr, y: Expr) -> Expr:
            parts = self._torsion.stress(x, y)
            if any(part.has(Function, S.NaN) for part in parts):
                return sqrt(factor_terms(parts[0] ** 2 + parts[1] ** 2, clear=False))
            return length(self.model.shape, *map(self.scope.field, parts))

        return self._at_point(resultant, x, y, "tau")

    def _at_point(
        self,
        unit: Callable[[Expr, Expr], Expr],
        x: Expr | None,
        y: Expr | None,
        name: str,
        title: str = "Torsional stress",
        goal: str = "stresses",
    ) -> Answer:
        """`unit` gives the value at a point for G theta = 1."""
        twist, theory = self.twist, self._torsion
        if (x is None) != (y is None):
            raise InputError("a point needs both x and y. Give two arguments, or none.")
        point = (twist.x, twist.y) if x is None or y is None else (x, y)
        is_general = point == (twist.x, twist.y)
        shown = self.scope.symbols.unused(name) if is_general else label(name, *point)
        value, limits = unit(*point), theory.inside(*point)
        outside = [words for limit, words in limits if theory.known.sign(limit) == -1]
        if outside or value.has(S.NaN):
            raise InputError(f"{(outside or [OUTSIDE])[0]}. Choose a point in the material.")
        if goal == "stresses" and not is_general and theory.is_singular_at(*point):
            return self._worked(S.Infinity, shown, "The stress there is unbounded", "peak")
        load = self.sheet.value(twist.magnitude if name == "tau" else twist.G_theta)
        if value.has(Function):  # multiplying out would hide the series' form
            load = self.scope.tidy(load)
            value = in_decimals(
                build.product(S.One, [load, value]) if value.is_Add else load * value
            )
        elif goal == "phi" and is_general and isinstance(theory, FromEquation):
            value = self._as_written(theory, load)
        else:
            value = twist.tidy(load * value)
        return replace(self._worked(value, shown, title, goal, twist.theta), limits=limits)

    def _as_written(self, theory: FromEquation, G_theta: Expr) -> Expr:
        """Phi as a multiple of the boundary equation, which a reader will recognise."""
        twist = self.twist
        factor, written = theory.factor, theory.written.xreplace({U: twist.x, V: twist.y})
        if written.is_Add and theory.known.sign(factor) == -1:
            factor, written = -factor, -written
        return build.product(S.One, [twist.tidy(G_theta * factor.expr), written])

    @quantity(dim.NUMBER, dim.NUMBER, attribute=True)
    def k1(self, ratio: Expr | None = None) -> Answer:
        """J / (b t^3) for a rectangle with long side b: this one, or one of the given ratio."""
        return self._coefficient(series.k1, ratio, "")

    @quantity(dim.NUMBER, dim.NUMBER, attribute=True)
    def k2(self, ratio: Expr | None = None) -> Answer:
        """T / (b t^2) over the greatest stress, for the same rectangle."""
        return self._coefficient(series.k2, ratio, "peak")

    def _coefficient(self, k: type[Expr], ratio: Expr | None, goal: str) -> Answer:
        shape, name, title = self.model.shape, k.__name__, "Coefficients of the rectangle"
        if ratio is not None:
            if self.scope.known.sign(ratio) in (0, -1):
                raise InputError("the ratio of the sides must be positive. Correct it.")
            value = k(shape.factored(self.scope.field(ratio)))
            return Answer(value, value, title)
        if not (shape.loops and is_rectangle(shape)):
            raise InputError(
                f"the section is not a rectangle. Give the ratio of the sides, as {name}(2)."
            )
        value = self.twist.tidy(k(Rectangle(shape).ratio))
        return self._worked(value, self.sheet.free_label(f"k_{name[1]}"), title, goal)

    @property
    def thin_walls(self) -> ThinWalled:
        thin = "thin_walled" in (self.model.shape.name, self.problem.method)
        if not thin or not isinstance(self._torsion, ThinWalled):
            raise InputError(
                'this needs walls. Use the shape thin_walled, or add  method = "thin_walled"  to a '
                "tube, box or rolled shape."
            )
        return self._torsion

    def _cell(self, number: int) -> tuple[Line, Line]:
        """Its area and its flow."""
        count = len(self.thin_walls.cells)
        if number > count:
            raise InputError(f"there is no cell {number}: the walls enclose {count or 'none'}.")
        return self.twist.cells[number - 1]

    @quantity(dim.INTENSITY, Argument.INDEX)
    def cell_flow(self, n: int = 1) -> Answer:
        """The anticlockwise shear flow round the n-th cell from the left."""
        return self._of_line(self._cell(n)[1], "Shear flow under the load")

    @quantity(dim.AREA, Argument.INDEX)
    def cell_area(self, n: int = 1) -> Answer:
        """The area within the centre lines of the n-th cell from the left."""
        return self._of_line(self._cell(n)[0], "Enclosed area")

    @quantity(dim.INTENSITY, Argument.WORD, Argument.WORD, Argument.INDEX)
    def wall_flow(self, start: str, end: str, n: int | None = None) -> Answer:
        """The shear flow from one node towards the next; in the n-th wall, if several join them."""
        index, way = self.thin_walls.between(start, end, n)
        line = self.twist.flow(_wall_name("q", start, end, n), self.thin_walls.flow(index) * way)
        return self._of_line(line, "Shear flow under the load")

    @quantity(dim.STRESS, Argument.WORD, Argument.WORD, Argument.INDEX)
    def wall_stress(self, start: str, end: str, n: int | None = None) -> Answer:
        """The greatest shear stress in the wall between two nodes."""
        unit = self.thin_walls.wall_stress(self.thin_walls.between(start, end, n)[0])
        line = self.twist.stress(_wall_name("tau", start, end, n), unit)
        return self._of_line(line, "Wall stress", "stresses")

    def torsion_queries(self) -> Iterator[str]:
        """Defaults, each of which may have no answer."""
        yield "torsion_constant"
        yield "twist_rate" if self.model.torque is not None else "torque"
        yield "max_torsion_stress"

    def torsion_figures(self, sample: Callable[[Shape], Sample]) -> Iterator[Figure]:
        """`sample` gives the values at which an outline is drawn."""
        from symmech.drawing import Figure  # noqa: PLC0415  (NumPy)
        from symmech.sections.torsion import figures  # noqa: PLC0415  (NumPy)

        shape = self.model.shape

        def walls() -> Sketch:
            solved = self.numbered if shape.doubt else self
            return figures.walls(solved.thin_walls, solved.twist.cells, sample)

        def contours() -> Sketch:
            at = figures.outline_sample(shape, sample)
            sizes = set().union(*(self.scope.plain(s).free_symbols for s in size_symbols(shape)))
            exact = self.at({s: value for s, value in at.values.items() if s in sizes})
            return figures.contours(exact.twist.theory, at)

        wanted = self._torsion_was_asked or not self.answers
        if shape.name == "thin_walled":
            yield Figure("problem", "The walls and their nodes.", walls, "Problem")
        elif wanted and self.problem.method == "thin_walled" and shape.name != "rectangle":
            yield Figure("walls", "The walls, taken as thin.", walls, "Walls")
        elif wanted:
            caption = "Contours of the stress function. The stress runs along them."
            yield Figure("stress_function", caption, contours, "Torque")


def _wall_name(head: str, start: str, end: str, number: int | None) -> str:
    nodes = f"{start}_{end}" if len(start + end) > 2 else start + end
    name = f"{head}_{nodes}_{number}" if number else f"{head}_{nodes}"
    return "_".join(name.split())

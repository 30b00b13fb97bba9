"""The torsion quantities of a solved section."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, Function, S, factor_terms, sqrt

from symmech.algebra.frac import Frac
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.sections.torsion.constants import is_rectangle, torsion_of
from symmech.sections.torsion.estimate import in_decimals
from symmech.sections.torsion.notation import TWIST_RATE, Notation
from symmech.sections.torsion.polynomial import FromEquation, U, V
from symmech.sections.torsion.theory import OUTSIDE, Torsion, length
from symmech.sections.torsion.thin_walled import ThinWalled

if TYPE_CHECKING:
    from symmech.sections.torsion.working import Working


class TorsionQuantities(Analysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: Any = model_of(problem)
        self._trial, self._torsion_was_asked = None, False
        if self.model.trial is not None:
            from symmech.sections.torsion.trial import verified

            self._trial = verified(self.model)

    @property
    def _torsion(self) -> Torsion:
        found = torsion_of(self.model.shape, self.problem.method)
        self._torsion_was_asked = True  # a refusal gets no figure
        return found

    @cached_property
    def _notation(self) -> Notation:
        return Notation(self.scope, self.model, self._torsion, self._trial and self._trial.theta)

    @cached_property
    def _torsion_working(self) -> Working:
        from symmech.sections.torsion.working import Working

        return Working(self._notation, self._trial)

    @cached_property
    def _load(self) -> Expr:
        """G theta, for which the theory took 1."""
        model = self.model
        if model.torque is None:
            return model.G * model.twist_rate
        return model.torque / self._torsion.constant

    @cached_property
    def _load_size(self) -> Expr:
        model, size = self.model, self._notation.size
        if model.torque is None:
            return model.G * size(model.twist_rate)
        return size(model.torque) / self._torsion.constant

    def _twisted(
        self, expr: Expr | Frac, name: Expr, title: str, working: str, **more: Any
    ) -> Answer:
        return Answer(
            self._notation.tidy(expr) if more.pop("tidy", True) else expr,
            name,
            title,
            lambda: getattr(self._torsion_working, working),
            numeric=self._torsion.numeric and expr is not S.Infinity,
            **more,
        )

    @quantity(dim.SECOND_MOMENT)
    def torsion_constant(self) -> Answer:
        """J, in T = G J theta. It is the polar second moment only for a circle or a tube."""
        return self._twisted(
            self._torsion.constant, self._notation.J, "Torsion constant", "constant"
        )

    @quantity(dim.NUMBER)
    def torsion_constant_error(self) -> Answer:
        """The estimated relative error of a numerical J; zero for a closed form."""
        name = self._notation.name("epsilon", "delta")
        return self._twisted(self._torsion.error, name, "Relative error", "constant", tidy=False)

    @quantity(TWIST_RATE)
    def twist_rate(self) -> Answer:
        """The angle of twist per unit length."""
        return self._twisted(
            self._load / self.model.G, self._notation.theta, "Rate of twist", "constant"
        )

    @quantity(dim.MOMENT)
    def torque(self) -> Answer:
        """The torque, anticlockwise."""
        return self._twisted(
            self._load * self._torsion.constant, self._notation.T, "Torque", "constant"
        )

    @quantity(dim.STRESS)
    def max_torsion_stress(self) -> Answer:
        """The greatest shear stress. It is infinite at a sharp re-entrant corner."""
        theory, name, torque = self._torsion, self._notation.peak, self.model.torque
        if theory.peak is S.Infinity:
            return self._twisted(
                S.Infinity, name, "The peak stress is unbounded", "peak", unbounded=True
            )
        if torque is None:
            value = self._load_size * theory.peak
        else:
            value = self._notation.size(torque) * theory.stress_per_torque
        return self._twisted(value, name, "Greatest torsional stress", "peak")

    @quantity(dim.LENGTH, Argument.WORD)
    def max_torsion_stress_at(self, axis: str) -> Answer:
        """The x or y of a point at which the shear stress is greatest."""
        if axis not in ("x", "y"):
            raise InputError(f"the axis is x or y, not {quoted(axis)}.")
        name, value = self._notation.name(f"{axis}_tau"), self._torsion.peak_at[axis == "y"]
        return self._twisted(value, name, "Place of the greatest stress", "peak")

    @quantity(dim.INTENSITY, dim.LENGTH, dim.LENGTH, attribute=True)
    def stress_function(self, x: Expr | None = None, y: Expr | None = None) -> Answer:
        """Prandtl's phi, which is zero on the outer edge."""
        name = self._notation.phi.name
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
        unit: Any,
        x: Expr | None,
        y: Expr | None,
        name: str,
        title: str = "Torsional stress",
        working: str = "stresses",
    ) -> Answer:
        n, theory = self._notation, self._torsion
        if (x is None) != (y is None):
            raise InputError("a point needs both x and y. Give two arguments, or none.")
        point = (n.x, n.y) if x is None else (x, y)
        value, limits = unit(*point), theory.inside(*point)
        outside = [words for limit, words in limits if theory.known.sign(limit) == -1]
        if outside or value.has(S.NaN):
            raise InputError(f"{(outside or [OUTSIDE])[0]}. Choose a point in the material.")
        if x is not None and working == "stresses" and theory.is_singular_at(*point):
            return self._twisted(
                S.Infinity,
                label(name, *point),
                "The stress there is unbounded",
                "peak",
                unbounded=True,
            )
        load = self._load_size if name == "tau" else self._load
        if value.has(Function):  # multiplying out would hide the series' form
            load = self.scope.tidy(load)
            value = in_decimals(n.times(load, value) if value.is_Add else load * value)
        elif name == n.phi.name and point == (n.x, n.y) and isinstance(theory, FromEquation):
            value = self._as_written(theory)
        else:
            value = n.tidy(load * value)
        shown = n.name(name) if point == (n.x, n.y) else label(name, *point)
        return self._twisted(value, shown, title, working, limits=limits, tidy=False)

    def _as_written(self, theory: FromEquation) -> Expr:
        """Phi as a multiple of the boundary equation, which a reader will recognise."""
        n = self._notation
        factor, written = theory.factor, theory.written.xreplace({U: n.x, V: n.y})
        if written.is_Add and theory.known.sign(factor) == -1:
            factor, written = -factor, -written
        return n.times(n.tidy(self._load * factor.expr), written)

    @quantity(dim.NUMBER, dim.NUMBER, attribute=True)
    def k1(self, ratio: Expr | None = None) -> Answer:
        """J / (b t^3) for a rectangle with long side b: this one, or one of the given ratio."""
        return self._coefficient("k1", ratio, "constant")

    @quantity(dim.NUMBER, dim.NUMBER, attribute=True)
    def k2(self, ratio: Expr | None = None) -> Answer:
        """T / (b t^2) over the greatest stress, for the same rectangle."""
        return self._coefficient("k2", ratio, "peak")

    def _coefficient(self, name: str, ratio: Expr | None, working: str) -> Answer:
        from symmech.sections.torsion import series

        shape, title, function = (
            self.model.shape,
            "Coefficients of the rectangle",
            getattr(series, name),
        )
        if ratio is not None:
            if self.scope.known.sign(ratio) in (0, -1):
                raise InputError("the ratio of the sides must be positive. Correct it.")
            value = function(shape.factored(self.scope.field(ratio)))
            return Answer(value, value, title)
        if not (shape.loops and is_rectangle(shape)):
            raise InputError(
                f"the section is not a rectangle. Give the ratio of the sides, as {name}(2)."
            )
        value = function(torsion_of(shape).ratio)  # type: ignore[attr-defined]
        return self._twisted(value, self._notation.name(f"k_{name[1]}"), title, working)

    @property
    def _walls(self) -> ThinWalled:
        thin = "thin_walled" in (self.model.shape.name, self.problem.method)
        if not thin or not isinstance(self._torsion, ThinWalled):
            raise InputError(
                'this needs walls. Use the shape thin_walled, or add  method = "thin_walled"  to a '
                "tube, box or rolled shape."
            )
        return self._torsion

    def _cell(self, number: int, head: str) -> Expr:
        from symmech.sections.torsion.wall_steps import numbered

        count = len(self._walls.cells)
        if number > count:
            raise InputError(f"there is no cell {number}: the walls enclose {count or 'none'}.")
        return numbered(self._notation, self._walls, head)[number - 1]

    @quantity(dim.INTENSITY, Argument.INDEX)
    def cell_flow(self, n: int = 1) -> Answer:
        """The anticlockwise shear flow round the n-th cell from the left."""
        name = self._cell(n, "q")
        return self._twisted(
            self._load * self._walls.flows[n - 1].expr,
            name,
            "Shear flow under the load",
            "constant",
        )

    @quantity(dim.AREA, Argument.INDEX)
    def cell_area(self, n: int = 1) -> Answer:
        """The area within the centre lines of the n-th cell from the left."""
        name = self._cell(n, "A")
        return self._twisted(self._walls.areas[n - 1], name, "Enclosed area", "constant")

    @quantity(dim.INTENSITY, Argument.WORD, Argument.WORD, Argument.INDEX)
    def wall_flow(self, start: str, end: str, n: int | None = None) -> Answer:
        """The shear flow from one node towards the next; in the n-th wall, if several join them."""
        index, way = self._walls.between(start, end, n)
        value = self._load * (self._walls.flow(index) * way).expr
        return self._twisted(
            value, self._wall_label("q", start, end, n), "Shear flow under the load", "constant"
        )

    @quantity(dim.STRESS, Argument.WORD, Argument.WORD, Argument.INDEX)
    def wall_stress(self, start: str, end: str, n: int | None = None) -> Answer:
        """The greatest shear stress in the wall between two nodes."""
        index, _ = self._walls.between(start, end, n)
        value = self._load_size * self._walls.wall_stress(index).expr
        return self._twisted(
            value, self._wall_label("tau", start, end, n), "Wall stress", "stresses"
        )

    def _wall_label(self, head: str, start: str, end: str, number: int | None) -> Expr:
        nodes = start + "_" * (len(start + end) > 2) + end
        return self._notation.name(f"{head}_{nodes}" + f"_{number}" * bool(number))

    def _torsion_queries(self) -> Iterator[str]:
        """Defaults, each of which may have no answer."""
        yield "torsion_constant"
        yield "twist_rate" if self.model.torque is not None else "torque"
        yield "max_torsion_stress"

    def _torsion_figures(self) -> Iterator[Any]:
        from symmech.sections.torsion.figures import figures

        return figures(self)

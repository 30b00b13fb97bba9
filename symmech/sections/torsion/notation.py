"""The symbols in which the working is written, and what each stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sympy import Derivative, Expr, Integral, S, Symbol

from symmech.algebra import build
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Sentence, Step, equation, say, step
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, Shown
from symmech.sections.outline import Point
from symmech.sections.torsion.estimate import in_decimals
from symmech.sections.torsion.theory import Torsion

TWIST_RATE = dim.ANGLE / dim.LENGTH


class Notation:
    def __init__(self, scope: Scope, model: Any, theory: Torsion, theta: Symbol | None) -> None:
        self.scope, self.model, self.theory = scope, model, theory
        self.x, self.y = scope.symbols["x"], scope.symbols["y"]
        name = self.name = scope.symbols.unused
        self.phi, self.J, self.A = name("phi", "varphi"), name("J", "J_t"), name("A", "A_s")
        self.peak = name("tau_max")
        #: Inputs that were given as numbers or formulas, and so need a name.
        self.given: list[Equation] = []
        self._inputs: dict[Expr, Expr] = {}
        self.G = self._input(model.G, dim.STRESS, "G")
        self.T = self._input(model.torque, dim.MOMENT, "T", "M_t")
        self.theta = self._input(model.twist_rate, TWIST_RATE, "theta", "beta")
        if theta and model.twist_rate is None:  # as the user's trial function names it
            self.theta = theta
        self.load = self.G * self.theta

    def _input(self, value: Expr | None, size: dim.Dimension, *names: str) -> Expr:
        if value is not None and value.is_Symbol:
            return value
        label = self.name(*names)
        if value is not None and self.scope.variant.numbers.get(names[0]) == value:
            label = self.scope.symbols.fresh(names[0])  # its own value has taken its place
            self._inputs[label] = value
        elif value is not None:
            self.given.append(equation(label, self.shown(value, size)))
            self._inputs[label] = value
        return label

    @property
    def meanings(self) -> dict[Expr, Expr]:
        model, constant = self.model, self.theory.constant
        if model.torque is None:
            follows = {self.T: model.G * model.twist_rate * constant}
        else:
            follows = {self.theta: model.torque / (model.G * constant)}
        return {**self._inputs, self.J: constant, **follows}

    def step(
        self,
        title: str,
        reason: Sentence | str,
        equations: Iterable[Equation] = (),
        means: Mapping[Any, Expr] | None = None,
        **more: Any,
    ) -> Step:
        """`means` explains further labels, and may use the usual ones."""
        usual = self.meanings
        own = {label: value.xreplace(usual) for label, value in (means or {}).items()}
        return step(title, reason, equations, meanings=usual | own, **more)

    def tidy(self, expr: Any) -> Expr:
        if expr is self.theory.constant and expr.is_Add:  # the shares of cells and fins stay apart
            return build.total(map(self.scope.tidy, expr.args))
        return in_decimals(self.scope.tidy(expr))

    def loaded(self, unit: Any) -> Expr:
        """G theta times what was found for G theta = 1."""
        return self.times(self.load, self.tidy(unit))

    def size(self, load: Expr) -> Expr:
        """The magnitude of the torque, or of a positive multiple of it."""
        model = self.model
        given = model.twist_rate if model.torque is None else model.torque
        return self.scope.known.magnitude(load, given)

    def stress(self, unit: Any) -> Expr:
        """As `loaded`, for a stress that has no direction."""
        return self.times(self.size(self.load), self.tidy(unit))

    @staticmethod
    def times(*factors: Any) -> Expr:
        return build.product(S.One, factors)

    def shown(self, expr: Any, size: dim.Dimension) -> Shown:
        value = self.tidy(expr)
        with_unit = value.is_number and value != 0 and self.scope.has_units
        if with_unit and size == dim.LENGTH:  # one unit throughout a table or a point
            return Measure(value, self.scope.units.coherent(size))
        return self.scope.measured(value, size) if with_unit else value

    def place(self, point: Point) -> Sentence:
        x, y = (self.shown(part, dim.LENGTH) for part in point)
        return say("{}, {}", equation(self.x, x), equation(self.y, y))

    def slope(self, *by: Expr) -> Expr:
        return Derivative(self.phi, *by)

    @property
    def laplacian(self) -> Expr:
        return self.slope(self.x, self.x) + self.slope(self.y, self.y)

    @property
    def volume(self) -> Expr:
        return Integral(self.phi, self.A)

    @property
    def law(self) -> Expr:
        """The torque, in the equation that defines J."""
        return self.load * self.J

    @property
    def constant(self) -> Equation:
        return equation(self.J, self.shown(self.theory.constant, dim.SECOND_MOMENT))

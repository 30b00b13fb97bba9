"""The quantities of a fracture problem."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Abs, Expr, Min, S, pi, sqrt

from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, equation
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.fracture import field, steps
from symmech.strength.fracture.model import (
    SIZE,
    TOUGHNESS,
    FractureModel,
    first_critical_size,
    size_at,
)
from symmech.strength.old_worksheet import Line, WorksheetAnalysis, word_of

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class FractureAnalysis(WorksheetAnalysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: FractureModel = model_of(problem)
        model, line = self.model, self._sheet.line
        self._stress = line("sigma sigma_0", model.stress, dim.STRESS)
        self._size = line("a a_0", model.size, dim.LENGTH)
        self._beta = line("beta Y", model.beta, dim.NUMBER)
        self._toughness = line("K_Ic K_c", model.toughness, TOUGHNESS)
        self._strength = line("S_y", model.strength, dim.STRESS)
        self._opening = self._sheet.positive_part(self._stress.label)
        opened = self._beta.term * field.intensity(self._opening, self._size.label)
        self._intensity = line("K_I", opened, TOUGHNESS)

    def _intensity_steps(self) -> list[Step]:
        return steps.intensity(self)

    @quantity(TOUGHNESS)
    def stress_intensity(self) -> Answer:
        """K_I. It is zero under compression, which closes the crack."""
        return self._sheet.answer(self._intensity, "Stress intensity factor", self._intensity_steps)

    # ---- fracture and yield

    @cached_property
    def _critical(self) -> Line:
        per_stress = self._beta.term * field.intensity(S.One, self._size.label)
        return self._sheet.line("sigma_c", self._toughness.label / per_stress, dim.STRESS)

    @quantity(dim.STRESS)
    def critical_stress(self) -> Answer:
        """The stress at which K_I reaches the toughness."""
        return self._sheet.answer(self._critical, "Critical stress", lambda: steps.critical(self))

    @quantity(dim.STRESS)
    def failure_stress(self) -> Answer:
        """The lesser of the critical stress and the yield strength."""
        lesser = Min(self._critical.label, self._strength.label, evaluate=False)
        line = self._sheet.line("sigma_f", lesser, dim.STRESS)
        return self._sheet.answer(line, "Failure stress", lambda: steps.contest(self))

    @quantity(dim.NUMBER, Argument.WORD)
    def safety_factor(self, against: str | None = None) -> Answer:
        """Against fracture or yield; with neither named, the lesser."""
        sheet = self._sheet
        loads = {
            "fracture": (self._toughness.label, self._intensity.term),
            "yield": (self._strength.label, sheet.magnitude(self._stress.term)),
        }
        lines = {
            word: sheet.line(f"n_{word}", limit / load if load else S.Infinity, dim.NUMBER)
            for word, (limit, load) in loads.items()
        }
        words = list(lines) if against is None else [word_of(against, "safety_factor", lines)]
        line = lines[words[0]]
        if against is None:
            line = sheet.line("n n_min", sheet.least(n.label for n in lines.values()), dim.NUMBER)

        def working() -> list[Step]:
            found = [s for word in words for s in steps.safety(self, word, lines[word])]
            return found + steps.contest(self) * (against is None and self._opening != 0)

        title = f"Safety against {words[0]}" if len(words) == 1 else "Factor of safety"
        return sheet.answer(line, title, working, unbounded=True)

    def _size_at(self, stress: Expr, name: str, title: str, reason: str) -> Answer:
        model, sheet = self.model, self._sheet
        if model.growing_beta is None:
            raise InputError(
                "beta: it is not clear how it changes as the crack grows. Make crack_size one "
                "symbol, and write beta with that."
            )
        follows = model.growing_beta.has(SIZE)
        opening = sheet.value(stress)
        if opening == 0:
            formula = S.Infinity
        elif follows:
            formula = first_critical_size(model, opening)
        else:
            formula = size_at(self._toughness.label, stress, self._beta.term)
        line = sheet.line(name, formula, dim.LENGTH)
        words = "the crack would be larger than `assume` allows"
        limits = [(gap.xreplace({SIZE: line.value}), words) for gap in model.ranges if opening]
        grown = model.growing_beta.xreplace({SIZE: line.label}) if follows else self._beta.term
        balance = equation(grown * field.intensity(stress, line.label), self._toughness.label)
        return sheet.answer(
            line,
            title,
            lambda: steps.size(self, line, reason, balance, follows),
            limits,
            numeric=follows and bool(opening),
            unbounded=True,
        )

    @quantity(dim.LENGTH)
    def critical_crack_size(self) -> Answer:
        """The crack size at which K_I reaches the toughness, under the same stress."""
        if self.model.stress_holds_size:
            raise InputError(
                "stress: it holds the crack size, but must be the stress far from the crack. Put "
                "the effect of the lost section in beta, or give the crack a symbol of its own."
            )
        reason = "Under the same stress, the crack may grow until the toughness is reached."
        return self._size_at(self._opening, "a_c", "Critical crack size", reason)

    @quantity(dim.LENGTH)
    def transition_crack_size(self) -> Answer:
        """With a smaller crack the part yields first, and with a larger one it fractures."""
        reason = "Yield and fracture come together when the critical stress is the yield strength."
        return self._size_at(self._strength.label, "a_t", "Transition crack size", reason)

    # ---- near the tip

    def _place(
        self, r: Expr | None, theta: Expr | None
    ) -> tuple[Expr, Expr, list[tuple[Expr, str]]]:
        r, theta = (
            own if given is None else given
            for given, own in zip((r, theta), self.model.polar, strict=True)
        )
        if self.scope.known.sign(r) in (0, -1):
            raise InputError("the stress is unbounded at the tip. Give a distance above zero.")
        words = "the angle from the line of the crack lies between -pi and pi (180 deg)"
        if theta.is_number and abs(theta.evalf(20)) > pi.evalf(20) + 1e-15:
            raise InputError(f'{words}. Give it in radians, or as "30 deg".')
        return r, theta, [(r, "the distance from the tip is negative"), (pi - Abs(theta), words)]

    def _tip_stress(self, name: str, r: Expr | None, theta: Expr | None) -> Answer:
        r, theta, limits = self._place(r, theta)
        value = self._field(name, r, theta)
        return Answer(
            value,
            label(name, r, theta),
            "Stress near the tip",
            lambda: steps.tip(self),
            tuple(limits),
        )

    def _shapes(self, theta: Expr) -> dict[str, Expr]:
        shapes = field.angular(theta)
        in_plane = (shapes["sigma_x"] + shapes["sigma_y"]).expand()
        return shapes | {"sigma_z": self.model.constraint * in_plane}

    def _field(self, name: str, r: Expr, theta: Expr) -> Expr:
        return self._sheet.value(
            self._intensity.term / sqrt(2 * pi * r) * self._shapes(theta)[name]
        )

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_x(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """Along the crack, at a distance r from the tip and an angle theta from its line."""
        return self._tip_stress("sigma_x", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_y(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """Across the crack."""
        return self._tip_stress("sigma_y", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_z(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """Through the thickness."""
        return self._tip_stress("sigma_z", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def tau_xy(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """The shear stress in the plane."""
        return self._tip_stress("tau_xy", r, theta)

    @quantity(dim.LENGTH, dim.ANGLE)
    def plastic_zone(self, theta: Expr = S.Zero) -> Answer:
        """The distance at which the elastic field meets von Mises' condition: a first estimate."""
        _, theta, limits = self._place(S.One, theta)
        shape = field.von_mises_squared(theta, self.model.constraint)
        reach = (self._intensity.term / self._strength.label) ** 2 * shape / (2 * pi)
        line = self._sheet.line("r_y", reach, dim.LENGTH)
        reason = "Set that equal to the yield strength, and solve for the distance."
        return self._defined(line, "Plastic zone", reason, lambda: steps.von_mises(self), limits)

    # ---- for the core

    def default_queries(self) -> Iterable[str]:
        yields = ["safety_factor(yield)", "safety_factor"] * self.model.states_strength
        return "stress_intensity", "critical_stress", "safety_factor(fracture)", *yields

    def optional_queries(self) -> Iterable[str]:
        return ("critical_crack_size",)

    def steps(self) -> Iterable[Step]:
        data = [self._stress, self._size, self._toughness, self._strength]
        data += [self._beta] * (self._beta.value != 1)
        yield self._sheet.opening(steps.description(self), data)

    def meanings(self) -> dict[Any, Any]:
        fields = {name: partial(self._field, name) for name in self._shapes(S.Zero)}
        return self._sheet.meanings | fields

    def route(self, point: Point) -> Route:
        from symmech.strength.fracture.verify import FractureRoute

        return FractureRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Any]:
        from symmech.strength.fracture.figures import figures

        return figures(self)

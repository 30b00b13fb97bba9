"""The free motion of the two-mass model, by its normal modes:

    m_1 x_1'' + k_1 (x_1 - x_2) = 0        m_2 x_2'' - k_1 (x_1 - x_2) + k_2 x_2 = 0

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, S, Symbol, expand, radsimp, sin, sqrt

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown, label
from symmech.springs import dynamics
from symmech.springs.model import TwoMassModel

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


@dataclass(frozen=True)
class Mode:
    square: Frac  # of its frequency
    ratio: Frac  # the second mass's amplitude over the first's


def _index(n: int) -> int:
    if n > 2:
        raise InputError("the model has two masses, two springs and two modes. Ask for 1 or 2.")
    return n - 1


def _root(square: Expr) -> Expr:
    """One radical sign, unless the root comes out."""
    taken = sqrt(square)
    surds = any(p.is_Pow and not p.exp.is_Integer for p in (taken, *taken.args))
    return sqrt(square, evaluate=False) if surds and square.free_symbols else taken


class TwoMassAnalysis(Analysis):
    model: TwoMassModel

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        model, unused = self.model, self.scope.symbols.unused
        self._names = {
            head: [unused(f"{head}_{n}") for n in (1, 2)]
            for head in (self.model.omega.name, "r", "X")
        }
        self._frequencies = self._names[self.model.omega.name]
        (m_1, m_2), (k_1, k_2), (x_1, x_2), (a_1, a_2) = (
            [Formula(self.scope.tidy(value)) for value in pair]
            for pair in (model.masses, model.rates, model.places, model.accelerations)
        )
        #: The compression in each spring, and what Newton's law makes zero for each mass.
        self._forces = F_1, F_2 = k_1 * (x_1 - x_2), k_2 * x_2
        self._laws = m_1 * a_1 + F_1, m_2 * a_2 - F_1 + F_2

    @cached_property
    def _matrix(self) -> list[list[Frac]]:
        """K - omega^2 M, from the laws for a harmonic motion."""
        model = self.model
        harmonic = {
            a: -(model.omega**2) * x for a, x in zip(model.accelerations, model.places, strict=True)
        }
        laws = (self.scope.expanded(law.expr).xreplace(harmonic) for law in self._laws)
        return [[self.scope.field(law.diff(x)) for x in model.places] for law in laws]

    @cached_property
    def _determinant(self) -> list[Frac]:
        """Its coefficients, in rising powers of omega^2."""
        (a, b), (c, d) = self._matrix
        return (a * d - b * c).coefficients(self.model.omega)[::2]

    @cached_property
    def _modes(self) -> list[Mode]:
        c, b, a = self._determinant
        spread = self.scope.field(sqrt((b * b - a * c * 4).expr))
        steady, _, inertia = self._matrix[0][0].coefficients(self.model.omega)
        squares = ((spread * side - b) / (a * 2) for side in (-1, 1))
        return [Mode(s, -(steady + inertia * s) / self._matrix[0][1]) for s in squares]

    @property
    def _is_surd(self) -> bool:
        return any(atom.is_Pow and atom.free_symbols for atom in self._modes[0].square.atoms())

    def _square(self, index: int) -> Expr:
        """A frequency squared. A root that does not come out keeps the quadratic formula's form."""
        if not self._is_surd:
            return self.scope.tidy(self._modes[index].square)
        c, b, a = self._determinant
        middle, tidy = self.scope.tidy(-b), self.scope.tidy
        spread = sqrt(middle**2 - tidy(a * c * 4), evaluate=False)
        return build.product(S.One, [tidy(1 / (a * 2)), middle + (-1, 1)[index] * spread])

    def _amplitudes(self, frequencies: Iterable[Expr], ratios: list[Expr]) -> list[Expr]:
        """The first mass's amplitude in each mode, from the speeds at t = 0."""
        first, second = self.model.speeds
        return [
            (other * first - second) / (omega * (other - own))
            for omega, own, other in zip(frequencies, ratios, ratios[::-1], strict=True)
        ]

    @cached_property
    def _known(self) -> dict[Symbol, Expr]:
        frequencies = [self.natural_frequency(n).expr for n in (1, 2)]
        ratios = [self.mode_ratio(n).expr for n in (1, 2)]
        values = *frequencies, *ratios, *self._amplitudes(frequencies, ratios)
        names = (name for group in self._names.values() for name in group)
        return dict(zip(names, values, strict=True))

    def _in_modes(self, of_places: Expr, t: Expr) -> Expr:
        """A linear function of the two positions, in the names of the modes."""
        first, second = self.model.places
        waves = (
            of_places.xreplace({first: S.One, second: ratio}) * size * sin(omega * t)
            for omega, ratio, size in zip(*self._names.values(), strict=True)
        )
        return sum(waves, S.Zero)

    def _against_time(self, of_places: Expr) -> Expr:
        """A linear function of the two positions, with the modes written out."""
        return self._in_modes(of_places, self.model.t).xreplace(self._known)

    def _wave(self, of_places: Expr, index: int, t: Expr) -> Expr:
        """One mode's term, with its coefficient worked out."""
        first, second = self.model.places
        ratios = [mode.ratio.expr for mode in self._modes]
        speed = self._amplitudes((S.One, S.One), ratios)[index]
        scale = of_places.xreplace({first: S.One, second: ratios[index]}) * speed
        omega = self._known[self._frequencies[index]]
        size = self.scope.tidy(expand(radsimp(self.scope.field(scale).expr)))
        return build.product(S.One, [size, 1 / omega, sin(omega * t)])

    def _history(self, of_places: Expr, t: Expr, name: Expr, title: str) -> Answer:
        model, values = self.model, set(self.scope.values)
        symbols = {s for value in (*model.masses, *model.rates) for s in value.free_symbols}
        if symbols and symbols <= values:
            raise NoClosedFormError("this reads better in the given numbers.")
        words = "the motion starts at t = 0"
        if self.scope.known.sign(t) == -1:
            raise InputError(f"{words}. Ask for a later time.")
        history = self._in_modes(of_places, t).xreplace(self._known)
        if not self._is_surd:
            history = build.total(self._wave(of_places, k, t) for k in (0, 1))
        return Answer(history, name, title, self._motion_steps, ((t, words),))

    @quantity(dim.FORCE, Argument.INDEX)
    def equation_of_motion(self, n: int) -> Answer:
        """What is zero for mass n, in the positions x1, x2 and the accelerations x1'', x2''."""
        return Answer(self._laws[_index(n)].written, self.scope.symbols.unused(f"f_{n}"))

    @quantity(None)
    def frequency_equation(self) -> Answer:
        """What vanishes when omega is a natural frequency."""
        terms = (
            build.product(S.One, [self.scope.tidy(c), self.model.omega ** (2 * n)])
            for n, c in enumerate(self._determinant)
        )
        return Answer(build.total(terms), self.scope.symbols.unused("Delta"))

    @quantity(dim.SPEED, Argument.INDEX)
    def natural_frequency(self, n: int) -> Answer:
        """The lower (1) or the higher (2) frequency, in radians per unit time."""
        return Answer(
            _root(self._square(_index(n))), self._frequencies[n - 1], "Natural frequencies"
        )

    @quantity(dim.NUMBER, Argument.INDEX)
    def mode_ratio(self, n: int) -> Answer:
        """The second mass's amplitude over the first's, in mode n."""
        ratio = self.scope.tidy(self._modes[_index(n)].ratio)
        if self._is_surd:  # shorter by way of the frequency
            inertia = self.scope.tidy(self.model.masses[0] / self.model.rates[0])
            ratio = 1 - inertia * self._square(n - 1)
        return Answer(ratio, self._names["r"][n - 1], "Mode shapes")

    @quantity(dim.LENGTH, Argument.INDEX, dim.TIME)
    def displacement(self, n: int, t: Expr) -> Answer:
        """The displacement of mass n, toward the wall."""
        place = self.model.places[_index(n)]
        return self._history(place, t, label(place.name, t), "Motion")

    @quantity(dim.FORCE, Argument.INDEX, dim.TIME)
    def force(self, n: int, t: Expr) -> Answer:
        """The compression in spring n."""
        push = self.scope.expanded(self._forces[_index(n)].expr)
        return self._history(push, t, label(f"F_{n}", t), "Spring force")

    def default_queries(self) -> Iterator[str]:
        yield from (f"{name}({n})" for name in ("natural_frequency", "mode_ratio") for n in (1, 2))
        model = self.model
        if all(v.free_symbols <= set(self.scope.values) for v in (*model.masses, *model.rates)):
            yield from (f"displacement({n}, {model.t})" for n in (1, 2))

    def meanings(self) -> Mapping[Any, Any]:
        return self._known

    def steps(self) -> Iterator[Step]:
        model, scope, t = self.model, self.scope, self.model.t

        def shown(values: list[Expr], size: dim.Dimension) -> list[Shown]:
            return [self.sheet.stated(value, size) if value else value for value in values]

        first, second = shown(model.speeds, dynamics.VELOCITY)
        words = say(
            "Masses {} and {} are joined by a spring of rate {}, and a spring of rate {} joins the "
            "second to a wall. They start toward the wall {}, with the springs "
            "relaxed.",
            *shown(model.masses, dynamics.MASS),
            *shown(model.rates, dim.INTENSITY),
            say("at the same speed {}", first)
            if first == second
            else say("at speeds {} and {}", first, second),
        )
        yield narration.given(scope, words)
        motion = {x: self._against_time(x) for x in model.places}
        pairs = zip(model.accelerations, model.places, strict=True)
        motion |= {a: motion[x].diff(t, 2) for a, x in pairs}
        reason = say(
            "Apply Newton's law to each mass, with {} and {} toward the wall.", *model.places
        )
        laws = [equation(law.written, 0) for law in self._laws]
        yield step("Equations of motion", reason, laws, meanings=motion)
        ratio = scope.symbols.unused("r")
        reason = say(
            "In a normal mode both masses move as {}, the second {} times as far as the first. "
            "That needs the determinant to vanish.",
            sin(model.omega * t),
            ratio,
        )
        shapes = 1 - scope.tidy(1 + self._matrix[0][0] / self._matrix[0][1])
        yield step(
            "Normal modes",
            reason,
            [equation(self.frequency_equation().expr, 0), equation(ratio, shapes)],
            meanings={
                model.omega: self._known[self._frequencies[0]],
                ratio: self._modes[0].ratio.expr,
            },
        )

    def _motion_steps(self) -> Iterator[Step]:
        model, names = self.model, self._names
        sizes = self._amplitudes(self._frequencies, names["r"])
        curves = {label(x.name, model.t): self._in_modes(x, model.t) for x in model.places}
        yield step(
            "Sum of the modes",
            "The masses start from zero, so only sines appear, and their speeds fix the "
            "amplitudes.",
            [equation(*pair) for pair in (*curves.items(), *zip(names["X"], sizes, strict=True))],
            meanings={name: curve.xreplace(self._known) for name, curve in curves.items()},
        )

    def route(self, point: Point) -> Route:
        from symmech.springs.verify import TwoMassRoute  # noqa: PLC0415  (it loads NumPy)

        return TwoMassRoute(point, self.answer, self.model)

    def figures(self) -> Iterable[Figure]:
        from symmech.springs.figures import two_mass_figures  # noqa: PLC0415  (it loads NumPy)

        return two_mass_figures(self, self._against_time)

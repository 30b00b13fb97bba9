"""The quantities of a centrally loaded column of real material: Euler's curve or Johnson's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sympy import Add, Expr, Float, Le, Min, Piecewise, S, pi, sqrt

from symmech.algebra import build
from symmech.algebra.computed import Computed, folded
from symmech.algebra.tidy import gathered
from symmech.core.quantity import Answer, quantity
from symmech.core.steps import Step, chain, equation, say, step, supposed
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.numeric import precise
from symmech.stability.elastic import ElasticQuantities
from symmech.stability.johnson import Parabola, tangency_steps, tangent_parabola
from symmech.stability.letters import PI, Letters

_REMEDIES = {
    "area": 'the area. Give the column a section, or add the line  A = "A"',
    "second_moment": "E and I apart. Give them in place of EI, or give E and a section",
    "strength": 'the yield strength. Add the line  strength = "S_y"',
    "load": 'the load. Add the line  load = "P"',
    "eccentricity": 'the offset of the load. Add the line  eccentricity = "e"',
}


class DesignQuantities(ElasticQuantities):
    def _given(self, key: str) -> Expr:
        if key in ("area", "second_moment") and not self.model.uniform:
            raise InputError(
                "the design formulas hold for a uniform column, and this one is stepped. Ask for "
                "euler_load, or leave out the strength."
            )
        value = getattr(self.model.design, key)
        if value is None:
            raise InputError(f"this needs {_REMEDIES[key]}.")
        return value

    @property
    def _gyration_squared(self) -> Expr:
        return self._gyration**2

    @cached_property
    def _gyration(self) -> Expr:
        """Axis by axis, where it is open which is the weaker: min(b, h) / sqrt(12)."""
        second_moment, area = self._given("second_moment"), self._given("area")
        if not isinstance(second_moment, Min):
            return sqrt(second_moment / area)
        radii = (self._root(option / area) for option in second_moment.args)
        return gathered(Min(*radii, evaluate=False), self.scope.known)

    def _root(self, square: Expr) -> Expr:
        """Whole where the root comes out, and otherwise under one sign."""
        taken = self.scope.tidy(sqrt(square))
        surds = any(p.is_Pow and not p.exp.is_Integer and p.free_symbols for p in taken.args)
        return sqrt(self.scope.tidy(square), evaluate=False) if surds else taken

    @quantity(dim.LENGTH)
    def radius_of_gyration(self) -> Answer:
        """k = sqrt(I / A), about the axis of buckling."""
        radius = self._gyration if self._gyration.has(Min) else self._root(self._gyration_squared)
        return Answer(radius, self._name("k", "r"))

    @quantity(dim.NUMBER)
    def slenderness(self) -> Answer:
        """l / k, with the column's actual length."""
        radius, length = self.answer("radius_of_gyration"), self.model.length
        value, name = self.scope.tidy(length / self._gyration), self._name("s_c")
        working = step(
            "Slenderness ratio",
            say("Divide the length by the radius of gyration {}.", radius.label),
            [
                equation(radius.label, self.scope.described(radius.expr, dim.LENGTH)),
                equation(name, self.scope.tidy(length / radius.label), value),
            ],
            meanings={radius.label: radius.expr, name: value},
        )
        return Answer(value, name, steps=lambda: [working])

    @property
    def _modulus(self) -> Expr:
        return self.scope.field(self.model.reference / self._given("second_moment")).expr

    @cached_property
    def _parabola(self) -> Parabola:
        euler = self.scope.field(self._constant * pi**2 * self._modulus).expr
        return tangent_parabola(self._given("strength"), euler, self.scope)

    @quantity(dim.NUMBER)
    def transition_slenderness(self) -> Answer:
        """The l / k at which Johnson's parabola touches Euler's curve."""
        parabola, name = self._parabola, self._name("s_1")

        def steps() -> Iterator[Step]:
            yield from self._working("euler_load")
            letters, constant = Letters(self.scope), self.answer("end_constant")
            letters.meanings[constant.label] = self._constant
            euler = constant.label * PI**2 * letters(self._modulus, dim.STRESS, "E")
            strength = letters(parabola.strength, dim.STRESS, "S_y")
            general = tangent_parabola(strength, euler, self.scope)
            yield from tangency_steps(general, letters, name, self._name("b", "beta"))

        return Answer(parabola.transition, name, steps=steps)

    @quantity(dim.FORCE)
    def johnson_load(self) -> Answer:
        """The load on Johnson's parabola, which applies up to the transition slenderness."""
        parabola, tidy, area = self._parabola, self.scope.tidy, self._given("area")
        lost = parabola.drop * self.model.length**2 / self._gyration_squared / parabola.strength
        number, rest = lost.as_independent(*lost.free_symbols, as_Add=False)
        awkward = number.has(Computed, Add)  # as one decimal, since it would not tidy
        share = folded(number) * tidy(rest) if awkward else tidy(lost)
        load = build.product(S.One, [tidy(area * parabola.strength), 1 - share])
        name = self._name("P_J")

        def steps() -> Iterator[Step]:
            yield from self._working("transition_slenderness", "slenderness")
            reason = "Multiply the parabola's stress by the area. It applies up to the tangency."
            found = equation(name, self.scope.described(load, dim.FORCE))
            yield step("Johnson's formula", reason, [found], meanings={name: load})

        words = "the column is far too long for Johnson's formula. Ask for critical_load"
        limits = ((1 - self.scope.field(lost).expr, words),)
        return Answer(
            load if load.free_symbols else tidy(load), name, "Johnson load", steps, limits
        )

    @quantity(dim.FORCE)
    def critical_load(self) -> Answer:
        """Euler's load; or, given a strength, Johnson's where the column is too short for that."""
        euler = self.answer("euler_load")
        if self.model.design.strength is None:
            return replace(euler, title="Critical load")
        johnson, own = self.answer("johnson_load"), self.answer("slenderness")
        limit = self.answer("transition_slenderness")
        side = self.scope.known.sign(self._excess)
        if side is None:
            short = Le(own.expr, limit.expr, evaluate=False)
            load = Piecewise((johnson.expr, short), (euler.expr, True), evaluate=False)
        else:
            load = euler.expr if side > 0 else johnson.expr

        def steps() -> Iterator[Step]:
            yield from self._working("transition_slenderness", "slenderness")
            yield from self._choice(own, limit)

        return Answer(load, self._name("P_cr"), steps=steps)

    @property
    def _excess(self) -> Expr:
        """Positive for a long column."""
        return self.model.length**2 / self._gyration_squared - self._parabola.transition**2

    def _choice(self, own: Answer, limit: Answer) -> Iterator[Step]:
        values, answers = self.values, (own, limit)
        sides = [self.scope.expanded(answer.expr) for answer in answers]
        if not all(side.free_symbols <= set(values) for side in sides):
            short = supposed(own.label, "<=", limit.label)
            yield from self._working("johnson_load")
            yield step(
                "Euler or Johnson", say("Johnson applies while {}, and Euler beyond.", short)
            )
            return
        numbers = [precise.evaluate(side, values) for side in sides]
        relation, name = (">", "Euler") if numbers[0] > numbers[1] else ("<=", "Johnson")
        pairs = zip(answers, numbers, strict=True)
        yield step(
            "Euler or Johnson",
            say("Here {}, so {}'s formula applies.", chain(own.label, relation, limit.label), name),
            [equation(answer.label, Measure(Float(number, 17))) for answer, number in pairs],
            meanings={answer.label: answer.expr for answer in answers},
        )
        yield from self._working("johnson_load") if name == "Johnson" else ()

    def _scaled(self, answer: Answer, divisor: Expr) -> Expr:
        """Branch by branch, keeping the form of each."""

        def divided(value: Expr) -> Expr:
            outside, sums = value.as_coeff_mul()[0], []
            for factor in value.as_coeff_mul()[1]:
                if factor.is_Add:
                    sums.append(factor)
                else:
                    outside *= factor
            scale = self.scope.tidy(self.scope.expanded(outside) / divisor)
            return build.product(S.One, [scale, *sums])

        if not isinstance(answer.expr, Piecewise):
            return divided(answer.expr)
        return Piecewise(*((divided(v), when) for v, when in answer.expr.args), evaluate=False)

    @quantity(dim.STRESS)
    def critical_stress(self) -> Answer:
        """The critical load over the area."""
        load = self.answer("critical_load")
        stress = self._scaled(load, self._given("area"))
        return Answer(stress, self._name("sigma_cr"), steps=load.steps)

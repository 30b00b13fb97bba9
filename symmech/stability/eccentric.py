"""The quantities of a column or a short strut under an eccentric load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sympy import Expr, Max, Min, Rational, S, acos, factor_terms, sqrt

from symmech.algebra import build
from symmech.algebra.computed import folded
from symmech.core.quantity import Answer, quantity
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.stability import secant
from symmech.stability.design import DesignQuantities
from symmech.stability.letters import Letters

_PINNED = ("pinned", "pinned")
#: A strut is short while it bows by less than this share of the eccentricity.
_SHORT = Rational(1, 100)


def _times(*factors: Expr) -> Expr:
    return build.product(S.One, factors)


class EccentricQuantities(DesignQuantities):
    @cached_property
    def _bowing(self) -> tuple[tuple[str, str], Expr]:
        """The ends and the length of the column that bows: this one, or its pinned equivalent."""
        model, ends = self.model, self.model.layout.ends
        if model.end_constant is not None and model.uniform:
            return _PINNED, self.scope.expanded(self.answer("effective_length").expr)
        if ends is None or (ends != _PINNED and set(ends) != {"fixed", "free"}):
            raise InputError(
                "the secant formula is derived for a uniform column that is pinned at both ends, "
                "or fixed and free. For other ends give end_constant, and the pinned column of "
                "the same effective length is used."
            )
        return ends, model.length

    def _phase(self, load: Expr, distance: Expr) -> Expr:
        """m times a distance."""
        square = self.scope.tidy(load / self.model.reference)
        root = sqrt(square) if square.is_number else sqrt(square, evaluate=False)
        return _times(self.scope.tidy(distance), root)

    def _bow(self, load: Expr) -> secant.Bow:
        ends, length = self._bowing
        return secant.bow(ends, self._phase(load, length if "fixed" in ends else length / 2))

    def _bow_steps(self, load: Expr, value: Expr | None = None) -> Iterator[Step]:
        """`value` is what the load stands for, if it is a label."""
        ends, length = self._bowing
        tidy, equivalent = self.scope.tidy, self.model.end_constant is not None
        if equivalent:
            yield from self._working("end_constant")
        e, rate = tidy(self._given("eccentricity")), self._phase(load, S.One)
        named = {} if value is None else {load: value}
        yield from secant.bow_steps(self.scope, ends, tidy(length), rate, e, equivalent, named)

    def _bowed(self, value: Expr, name: Expr, title: str) -> Answer:
        load = self._given("load")
        room = self.scope.expanded(self.answer("euler_load").expr) - load
        words = "the load is above the Euler load, so the column has already buckled"
        if self.scope.known.sign(room) in (0, -1):
            raise InputError(f"{words}. Lower the load, or stiffen the column.")
        return Answer(value, name, title, lambda: self._bow_steps(load), ((room, words),))

    @property
    def _e(self) -> Expr:
        return self.scope.tidy(self._given("eccentricity"))

    @quantity(dim.LENGTH, dim.LENGTH)
    def deflection(self, x: Expr) -> Answer:
        """Under the eccentric load, positive the way that the column bows."""
        (ends, length), load = self._bowing, self._given("load")
        if length != self.model.length or (
            self.model.layout.ends != ends and self.model.restraints
        ):
            raise InputError(
                "with this end_constant the shape is that of an equivalent column. Ask for "
                "max_deflection, or leave end_constant out."
            )
        bow = self._bow(load)
        offset = secant.offset(bow, self._phase(load, x))
        shape = build.total([bow.peak, -offset] if "fixed" in ends else [offset, -S.One])
        shape = factor_terms(shape) if ends[0] == "fixed" else shape
        answer = self._bowed(_times(self._e, shape), label("y_e", x), "Deflection")
        return replace(answer, limits=answer.limits + self._on_column(x))

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The greatest bow under the eccentric load."""
        peak = self._bow(self._given("load")).peak
        return self._bowed(_times(self._e, peak - 1), self._name("delta"), "Greatest deflection")

    @quantity(dim.MOMENT)
    def max_moment(self) -> Answer:
        """EI y'' where it is greatest: negative between pins, and positive at a fixed base."""
        load, sign = self._given("load"), 1 if "fixed" in self._bowing[0] else -1
        lever = self.scope.tidy(sign * load * self._given("eccentricity"))
        moment = _times(lever, self._bow(load).peak)
        return self._bowed(moment, self._name("M_max"), "Greatest bending moment")

    @cached_property
    def _fibre(self) -> Expr:
        design = self.model.design
        shape = design.shape
        if design.fibre is not None:
            return design.fibre
        if shape is None or shape.I_xy != 0:
            raise InputError(
                "this needs the distance from the axis of bending to the farthest fibre. Add the "
                'line  c = "c".'
            )
        side = {"x": -1, "y": 1}.get(design.axis or "") or self.scope.known.sign(
            shape.I_x - shape.I_y
        )
        if side is None:
            raise NoClosedFormError(
                'which axis of the section is the weaker is open. Add  axis = "x"  or  axis = "y", '
                "or assume an order, or give values."
            )
        return shape.farthest(int(side < 0)) if side else Max(*map(shape.farthest, (0, 1)))

    @quantity(dim.NUMBER)
    def eccentricity_ratio(self) -> Answer:
        """e c / k^2."""
        ratio = self._given("eccentricity") * self._fibre / self._gyration_squared
        return Answer(self.scope.tidy(ratio), self._name("epsilon"))

    def _stress(self, load: Expr, growth: Expr) -> Expr:
        ratio = self.answer("eccentricity_ratio").expr
        direct = self.scope.tidy(load / self._given("area"))
        return _times(direct, build.total([S.One, _times(ratio, growth)]))

    def _in_letters(self, load: Expr, bowed: bool) -> tuple[Letters, Expr, Expr]:
        """The greatest moment, and the stress that it gives with the load, as a book has them."""
        letters, growth = Letters(self.scope), S.One
        force = letters(load, dim.FORCE, "P", "F")
        if bowed:
            ends, length = self._bowing
            span = letters(length, dim.LENGTH, "l" if length == self.model.length else "l_e", "L")
            m = sqrt(force / self._teller.stiffnesses[S.One], evaluate=False)
            growth = secant.bow(ends, _times(span / (1 if "fixed" in ends else 2), m)).peak
            letters.meanings |= self._teller.named
        moment = _times(force, letters(self._given("eccentricity"), dim.LENGTH, "e"), growth)
        direct = force / letters(self._given("area"), dim.AREA, "A")
        modulus = letters(self._given("second_moment"), dim.SECOND_MOMENT, "I")
        modulus /= letters(self._fibre, dim.LENGTH, "c")
        return letters, moment, direct + self._name("M") / modulus

    def _stress_step(self, name: Expr, bowed: bool, title: str, words: str) -> Step:
        letters, lever, stress = self._in_letters(self._given("load"), bowed)
        moment, known = self._name("M"), dict(letters.meanings)
        known[moment] = lever.xreplace(known)
        return step(
            title,
            say("Add the direct stress to the bending stress of the moment {}{}.", moment, words),
            [equation(moment, lever), equation(name, stress), *letters.definitions],
            meanings={**known, name: stress.xreplace(known)},
        )

    @quantity(dim.STRESS)
    def max_stress(self) -> Answer:
        """The greatest compressive stress, by the secant formula."""
        load, name = self._given("load"), self._name("sigma_c")
        peak = self._bow(load).peak
        answer = self._bowed(self._stress(load, peak), name, "Greatest compressive stress")

        def steps() -> Iterator[Step]:
            yield from self._bow_steps(load)
            yield self._stress_step(name, True, "Secant formula", " at the greatest offset")

        return replace(answer, steps=steps)

    @quantity(dim.FORCE)
    def secant_load(self) -> Answer:
        """The eccentric load at which the greatest stress reaches the strength."""
        scope, name, strength = self.scope, self._name("P_y"), self._given("strength")
        squash = strength * self._given("area")
        self._bow(name)  # refuses ends that the formula does not cover
        ratio, euler = (
            scope.expanded(self.answer(q).expr) for q in ("eccentricity_ratio", "euler_load")
        )
        numbers = ratio, scope.field(squash / euler).expr
        if ratio == 0:
            return Answer(Min(scope.tidy(squash), scope.tidy(euler)), name, "Load at first yield")
        if symbols := sorted({s.name for n in numbers for s in n.free_symbols}):
            raise NoClosedFormError(
                f"the secant formula has no closed solution for the load. Give values to "
                f"{', '.join(symbols)} ([values] or --set), and it is found numerically."
            )
        load = scope.tidy(folded(secant.yield_share(*numbers) * squash))

        def steps() -> Iterator[Step]:
            if self.model.design.load is None:  # else the load's own working shows the bow
                yield from self._bow_steps(name, load)
            reason = say(
                "Set the greatest stress of the secant formula equal to the strength. It has one "
                "root {} below the Euler load.",
                name,
            )
            letters, moment, stress = self._in_letters(name, bowed=True)
            shown = equation(
                stress.xreplace({self._name("M"): moment}), letters(strength, dim.STRESS, "S_y")
            )
            yield step(
                "First yield",
                reason,
                [shown, *letters.definitions],
                meanings={**letters.meanings, name: load},
            )

        return Answer(load, name, "Load at first yield", steps)

    @quantity(dim.STRESS)
    def strut_stress(self) -> Answer:
        """The greatest compressive stress in a strut too short to bow."""
        load, name = self._given("load"), self._name("sigma_s")
        words = ", which in a short strut does not grow with the deflection"
        shown = self._stress_step(name, False, "Short strut", words)
        return Answer(self._stress(load, S.One), name, "Stress in the strut", lambda: [shown])

    @quantity(dim.NUMBER)
    def strut_slenderness(self) -> Answer:
        """The l / k up to which a strut is short: it bows by 1% of the eccentricity there."""
        scope, name, load = self.scope, self._name("s_2"), self._given("load")
        ends, length = self._bowing
        share = scope.field(length / self.model.length / (1 if "fixed" in ends else 2)).expr
        rigidity = self.model.reference / self._gyration_squared  # E A
        angle = acos(1 / (1 + _SHORT))
        limit = _times(scope.tidy(angle / share), self._root(rigidity / load))

        def steps() -> Iterator[Step]:
            if self.model.design.eccentricity is not None:
                yield from self._bow_steps(load)
            phase = _times(scope.tidy(share * name), self._root(load / rigidity))
            reason = "A strut counts as short until it bows by 1% of the eccentricity."
            shown = equation(secant.bow(ends, phase).peak - 1, _SHORT)
            yield step("Limit of a short strut", reason, [shown], meanings={name: limit})

        return Answer(limit, name, "Greatest slenderness of a short strut", steps)

    @quantity(dim.NUMBER)
    def safety_factor(self) -> Answer:
        """The load at failure over the load: at buckling, or at first yield if that is sooner."""
        design, load = self.model.design, self._given("load")
        eccentric = design.eccentricity is not None and design.strength is not None
        names = ["critical_load", *["secant_load"] * eccentric]
        factors = [self._scaled(self.answer(name), load) for name in names]
        return Answer(
            Min(*factors) if eccentric else factors[0],
            self._name("n", "n_s"),
            "Factor of safety",
            lambda: self._working(names[-1]),
        )

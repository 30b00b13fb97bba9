"""A section under a shear force along y. Heights are measured up from the centroid."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from sympy import Add, Expr, Float, Integral, Piecewise, S, cos, pi, sin

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import rounded
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Equation, Sentence, Step, equation, say, step
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.sections import shear, shear_energy
from symmech.sections.levels import OpenShapeError
from symmech.sections.profile import Y
from symmech.sections.properties import PropertyQuantities
from symmech.sections.shear_theory import Theory, ring_radii, theory_of
from symmech.sections.torsion.estimate import in_decimals

_SHEAR = "Transverse shear stress"
_MOST_BANDS = 6
Law = Callable[[int, Frac], Frac]  # of a band's number, and a height in it


class ShearQuantities(PropertyQuantities):
    def _width(self, band: int, y: Frac) -> Frac:
        return self._shape.profile.bands[band].width(y)

    def _first_moment(self, band: int, y: Frac) -> Frac:
        return self._shape.profile.first_moment(y, band)

    def _stress(self, band: int, y: Frac) -> Frac:
        moment, width = self._first_moment(band, y), self._width(band, y)
        if moment.is_zero():  # also at a pointed or rounded end, where the width vanishes too
            return y.field.zero
        if width.is_zero():
            raise InputError("there is no material at that height. Ask for another.")
        return y.field(self.model.shear_force) * moment / self._shape.central(0, 2) / width

    def _shown(self, value: Frac) -> Expr:
        return self._shape.reported(value, self._shape.tidy)

    def _along(self, law: Law, band: int) -> Expr:
        """A band's formula in y."""
        profile, field = self._shape.profile, self.scope.field
        inside = profile.known.within(Y, profile.bands[band].high, profile.bands[band].low)
        return self._shape.reported(law(band, field(Y)), self.scope.tidier(inside))

    def _at_height(self, law: Law, name: str, y: Expr, side: str, title: str) -> Answer:
        profile, scope = self._shape.profile, self.scope
        if side not in ("above", "below"):
            raise InputError(f'the side of a step is "above" or "below", not {quoted(side)}.')
        bands, words = profile.bands, "that height is outside the section"
        height = scope.field(y) if self._shape.exact else profile.snapped(scope.field(y))
        limits = (((height - bands[0].low).expr, words), ((bands[-1].high - height).expr, words))
        try:
            band = profile.index(height, 1 if side == "above" else -1)
            expr = self._shown(law(band, height))
        except OpenShapeError:
            sizes = {s for band in bands for s in band.high.expr.free_symbols}
            if len(bands) > 1 and y.free_symbols <= sizes:
                raise
            rows = [
                (self._along(law, k), (top > Y if side == "above" else top >= Y))
                for k, top in enumerate(self._shown(band.high) for band in bands)
            ]
            expr = Piecewise(*rows[:-1], (rows[-1][0], True)).xreplace({Y: y})
        shown = label(name if side == "above" else f"{name}_below", y)
        steps = self._stress_steps if title == _SHEAR else self._band_steps
        return Answer(expr, shown, title, steps, limits, numeric=not self._shape.exact)

    @quantity(dim.LENGTH, dim.LENGTH, Argument.WORD)
    def width(self, y: Expr, side: str = "above") -> Answer:
        """The width of material at a height; at a step, just "above" it or just "below"."""
        return self._at_height(self._width, "b", y, side, "Width")

    @quantity(dim.LENGTH**3, dim.LENGTH)
    def first_moment(self, y: Expr) -> Answer:
        """Q: the first moment, about the neutral axis, of the area above a height."""
        return self._at_height(self._first_moment, "Q", y, "above", "First moment")

    @quantity(dim.STRESS, dim.LENGTH, Argument.WORD)
    def transverse_shear_stress(self, y: Expr, side: str = "above") -> Answer:
        """V Q / (I b) at a height; at a step in width, just "above" it or just "below"."""
        return self._at_height(self._stress, "tau", y, side, _SHEAR)

    @cached_property
    def _shear_peak(self) -> shear.Peak:
        return shear.peak(self._shape)

    def _peak_answer(self, value: Frac, name: str, digits: int) -> Answer:
        exact, expr = self._shear_peak.exact and self._shape.exact, self._shape.tidy(value)
        return Answer(
            expr if exact else rounded(expr, digits),
            self.scope.symbols.unused(name),
            "Greatest transverse shear stress",
            self._stress_steps,
            numeric=not exact,
        )

    @quantity(dim.STRESS)
    def max_transverse_shear_stress(self) -> Answer:
        """The greatest magnitude of V Q / (I b)."""
        force = self.scope.field(self.scope.known.magnitude(self.model.shear_force))
        stress = force * self._shear_peak.value / self._shape.central(0, 2)
        return self._peak_answer(stress, "tau_Vmax", 25)

    @quantity(dim.LENGTH)
    def max_transverse_shear_stress_at(self) -> Answer:
        """Its height above the centroid, which is not always zero."""
        return self._peak_answer(self._shear_peak.at, "y_tau", 18)

    @quantity(dim.NUMBER)
    def shear_factor(self) -> Answer:
        """C, in the strain energy C V^2 / (2 G A) of a unit length."""
        name, nu, theory = (
            self.scope.symbols.unused("C", "C_s"),
            self.model.nu,
            theory_of(self._shape),
        )
        if theory is Theory.TURNED_RECTANGLE and nu != 0:
            theory = Theory.NUMERICAL
        value = in_decimals(shear_energy.energy_factor(self._shape, theory, nu))
        steps = {
            Theory.LEVEL_CUTS: self._energy_steps,
            Theory.RING: self._ring_steps,
            Theory.TURNED_RECTANGLE: self._rectangle_steps,
            Theory.NUMERICAL: self._flexure_steps,
        }[theory]
        note = f"The shear factor is from elasticity, for Poisson's ratio {self.scope.show(nu)}."
        if theory is Theory.LEVEL_CUTS:
            note = "The shear factor counts the energy of V Q/(I b) alone, as the textbooks do."
        answer = self._property(value, name, lambda: steps(name, value))
        if theory is Theory.NUMERICAL:
            answer = replace(answer, expr=value)  # tidying would blur its digits
        return replace(answer, numeric=value.has(Float), notes=(note,))

    # ---- the working

    def _where(self, band: int) -> tuple[Expr, Expr, Expr]:
        found = self._shape.profile.bands[band]
        return self._shown(found.low), Y, self._shown(found.high)

    def _by_band(self, title: str, reason: tuple, laws: dict[str, Law]) -> Step:
        bands = self._shape.profile.bands
        shown, meanings = [], dict(self._moments.meanings)
        for name, law in laws.items() if len(bands) <= _MOST_BANDS else ():
            rows = [(self._along(law, k), band.high.expr > Y) for k, band in enumerate(bands)]
            meanings[label(name, Y)] = Piecewise(*rows[:-1], (rows[-1][0], True))
            shown += [
                equation(label(name, Y), formula, where=self._where(k))
                for k, (formula, _) in enumerate(rows)
            ]
        return step(title, reason, shown, meanings=meanings)

    def _band_steps(self) -> list[Step]:
        reason = say(
            "With {} measured up from the centroid, {} is the width of material, and {} is the "
            "integral of {} from there to the top.",
            *(Y, label("b", Y), label("Q", Y), Y * label("b", Y)),
        )
        laws: dict[str, Law] = {"b": self._width, "Q": self._first_moment}
        return [*self._moments.second(), self._by_band("Width and first moment", reason, laws)]

    def _stress_steps(self) -> list[Step]:
        moment = self._moments.names[0, 2]
        law = self.scope.tidy(self.model.shear_force) * label("Q", Y) / moment / label("b", Y)
        reason = say(
            "The part above a cut is in equilibrium along the beam, so the mean stress on the cut "
            "is {}.",
            law,
        )

        def stress(band: int, y: Frac) -> Frac:
            return self._stress(band, y) if self._width(band, y) else y.field.zero

        return [
            *self._band_steps(),
            self._by_band("Shear formula", reason + self._caution(), {"tau": stress}),
        ]

    def _energy_steps(self, name: Expr, value: Expr) -> list[Step]:
        working, count = self._moments, len(self._shape.profile.bands)
        scale = working.A / working.names[0, 2] ** 2
        reason = say(
            "Equate {} to the energy of the stress parallel to the force, which takes the integral "
            "of {} over the height.",
            self._energy(name),
            label("Q", Y) ** 2 / label("b", Y),
        )
        terms = (
            Integral(
                self._along(self._first_moment, k) ** 2 / self._along(self._width, k),
                (Y, *self._where(k)[::2]),
            )
            for k in range(count)
        )
        shown = [equation(name, scale * Add(*terms))] if count <= _MOST_BANDS else []
        meanings = working.meanings | {name: value}
        return [*self._band_steps(), step("Shear energy", reason, shown, meanings=meanings)]

    def _energy(self, name: Expr) -> Expr:
        fresh = self.scope.symbols.fresh
        return name * fresh("V") ** 2 / (2 * fresh("G") * self._moments.A)

    def _elastic_step(
        self, name: Expr, stress: Sentence, shown: list[Equation], meanings: dict[Expr, Expr]
    ) -> list[Step]:
        reason = say(
            "The shear formula does not apply to this outline, so the stress is taken from "
            "elasticity. {} Equate its energy to {}.",
            *(stress, self._energy(name)),
        )
        known = self._moments.meanings | meanings
        return [*self._moments.second(), step("Shear energy", reason, shown, meanings=known)]

    def _ring_steps(self, name: Expr, value: Expr) -> list[Step]:
        working, unused, nu = self._moments, self.scope.symbols.unused, self.model.nu
        r, angle = unused("r", "rho"), unused("theta", "psi")
        f, g, k = label("f", r), label("g", r), self.scope.tidy(nu / (1 + nu))
        potentials = (
            p.xreplace({shear_energy.R: r}) for p in shear_energy.ring_potentials(self._shape)
        )
        meanings = dict(zip((f, g) if nu != 0 else (f,), potentials, strict=False))
        stress = say(
            "It is {} times the gradient of {}{}, which is in equilibrium with the bending stress "
            "and leaves both faces free.",
            self.scope.symbols.fresh("V") / working.names[0, 2],
            say("{} {}", f, sin(angle)),
            say(" plus the curl of {} {}", k * g, cos(angle)) if nu != 0 else "",
        )
        integral = Integral((f + k**2 * g) * r**2, (r, *ring_radii(self._shape)))
        shown = [equation(*pair) for pair in meanings.items()]
        shown.append(equation(name, pi * working.A / working.names[0, 2] ** 2 * integral))
        return self._elastic_step(name, stress, shown, meanings | {name: value})

    def _rectangle_steps(self, name: Expr, value: Expr) -> list[Step]:
        share = self.scope.symbols.unused("s", "xi")
        stress = say(
            "Resolve the force along the sides. Each part causes a stress parallel to itself, "
            "which is {} times its mean at the share {} of that side from the middle. The two "
            "stresses are at right angles, so their squares add.",
            *(shear_energy.parabola(share), share),
        )
        integral = Integral(shear_energy.parabola(share) ** 2, (share, -S.Half, S.Half))
        return self._elastic_step(name, stress, [equation(name, integral)], {name: value})

    def _flexure_steps(self, name: Expr, value: Expr) -> list[Step]:
        stress = say(
            "It solves Saint-Venant's flexure problem: it is in equilibrium with the bending "
            "stress, its strains are compatible, and none crosses an edge. The beam is free to "
            "bend about both axes, and its mean twist is zero. The stress is a polynomial plus a "
            "rational function of the position, which is fitted along the outline by least squares."
        )
        return self._elastic_step(name, stress, [], {name: value})

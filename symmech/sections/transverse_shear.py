"""A section's answers under a shear force along y, with their working, band by band."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from sympy import Add, Expr, Float, Integral, Piecewise, S, cos, pi, sin

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import rounded
from symmech.core.formula import Formula
from symmech.core.quantity import Answer
from symmech.core.steps import Equation, Sentence, Step, equation, say, step
from symmech.core.tables import word_of
from symmech.errors import InputError
from symmech.notation.display import label
from symmech.sections import shear, shear_energy
from symmech.sections.levels import OpenShapeError
from symmech.sections.moment_steps import MomentSteps
from symmech.sections.profile import Y
from symmech.sections.properties import TITLE
from symmech.sections.shear_theory import Theory, ring_radii, theory_of
from symmech.sections.torsion.estimate import in_decimals

_MOST_BANDS = 6
Law = Callable[[int, Frac], Frac]  # of a band's number, and a height in it


class TransverseShear:
    def __init__(self, integrals: MomentSteps, force: Expr) -> None:
        self.integrals, self.shape, self.force = integrals, integrals.shape, force
        self.scope = integrals.scope

    def width(self, band: int, y: Frac) -> Frac:
        return self.shape.profile.bands[band].width(y)

    def first_moment(self, band: int, y: Frac) -> Frac:
        return self.shape.profile.first_moment(y, band)

    def stress(self, band: int, y: Frac) -> Frac:
        Q, b = self.first_moment(band, y), self.width(band, y)
        if Q.is_zero():  # also at a pointed or rounded end, where the width vanishes too
            return y.field.zero
        if b.is_zero():
            raise InputError("there is no material at that height. Ask for another.")
        return shear.shear_stress(y.field(self.force), Q, self.shape.central(0, 2), b)

    def _shown(self, value: Frac) -> Expr:
        return self.shape.reported(value, self.shape.tidy)

    def _along(self, law: Law, band: int) -> Expr:
        """A band's formula in y."""
        profile, field = self.shape.profile, self.scope.field
        inside = profile.known.within(Y, profile.bands[band].high, profile.bands[band].low)
        return self.shape.reported(law(band, field(Y)), self.scope.tidier(inside))

    def _piecewise(self, formulas: list[Expr], side: str = "above") -> Expr:
        """The bands' formulas as one, which at a step takes that of this side."""
        tops = (self._shown(band.high) for band in self.shape.profile.bands[:-1])
        below = [top > Y if side == "above" else top >= Y for top in tops]
        return Piecewise(*zip(formulas, [*below, True], strict=True))

    def at_height(self, law: Law, name: str, y: Expr, side: str, title: str) -> Answer:
        profile, scope = self.shape.profile, self.scope
        side = word_of(side, "side", ("above", "below"))
        bands, words = profile.bands, "that height is outside the section"
        height = scope.field(y) if self.shape.exact else profile.snapped(scope.field(y))
        limits = (((height - bands[0].low).expr, words), ((bands[-1].high - height).expr, words))
        try:
            band = profile.index(height, 1 if side == "above" else -1)
            expr = self._shown(law(band, height))
        except OpenShapeError:
            sizes = {s for band in bands for s in band.high.expr.free_symbols}
            if len(bands) > 1 and y.free_symbols <= sizes:
                raise
            formulas = [self._along(law, k) for k in range(len(bands))]
            expr = self._piecewise(formulas, side).xreplace({Y: y})
        shown = label(name if side == "above" else f"{name}_below", y)
        steps = self._stress_steps if law == self.stress else self._band_steps
        return Answer(expr, shown, title, steps, limits, numeric=not self.shape.exact)

    @cached_property
    def _peak(self) -> shear.Peak:
        return shear.peak(self.shape)

    def _peak_answer(self, value: Frac, name: str, digits: int) -> Answer:
        exact, expr = self._peak.exact and self.shape.exact, self.shape.tidy(value)
        return Answer(
            expr if exact else rounded(expr, digits),
            self.scope.symbols.unused(name),
            "Greatest transverse shear stress",
            self._stress_steps,
            numeric=not exact,
        )

    def peak_stress(self) -> Answer:
        force = self.scope.field(self.scope.known.magnitude(self.force))
        stress = force * self._peak.value / self.shape.central(0, 2)
        return self._peak_answer(stress, "tau_Vmax", 25)

    def peak_height(self) -> Answer:
        return self._peak_answer(self._peak.at, "y_tau", 18)

    def factor(self, nu: Expr) -> Answer:
        name, theory = self.scope.symbols.unused("C", "C_s"), theory_of(self.shape, nu)
        value = in_decimals(shear_energy.energy_factor(self.shape, theory, nu))
        steps: dict[Theory, Callable[[], list[Step]]] = {
            Theory.LEVEL_CUTS: lambda: self._energy_steps(name, value),
            Theory.RING: lambda: self._ring_steps(name, value, nu),
            Theory.TURNED_RECTANGLE: lambda: self._rectangle_steps(name, value),
            Theory.NUMERICAL: lambda: self._flexure_steps(name, value),
        }
        note = f"The shear factor is from elasticity, for Poisson's ratio {self.scope.show(nu)}."
        if theory is Theory.LEVEL_CUTS:
            note = "The shear factor counts the energy of V Q/(I b) alone, as the textbooks do."
        # Tidying would blur an estimate's digits.
        shown = value if theory is Theory.NUMERICAL else self.shape.tidy(value)
        return Answer(shown, name, TITLE, steps[theory], numeric=value.has(Float), notes=(note,))

    # ---- the working

    def _where(self, band: int) -> tuple[Expr, Expr, Expr]:
        found = self.shape.profile.bands[band]
        return self._shown(found.low), Y, self._shown(found.high)

    def _by_band(self, title: str, reason: Sentence, laws: dict[str, Law]) -> Step:
        bands = self.shape.profile.bands
        shown, meanings = [], dict(self.integrals.meanings)
        for name, law in laws.items() if len(bands) <= _MOST_BANDS else ():
            formulas = [self._along(law, k) for k in range(len(bands))]
            meanings[label(name, Y)] = self._piecewise(formulas)
            shown += [
                equation(label(name, Y), f, where=self._where(k)) for k, f in enumerate(formulas)
            ]
        return step(title, reason, shown, meanings=meanings)

    def _band_steps(self) -> list[Step]:
        reason = say(
            "With {} measured up from the centroid, {} is the width of material, and {} is the "
            "integral of {} from there to the top.",
            *(Y, label("b", Y), label("Q", Y), Y * label("b", Y)),
        )
        laws: dict[str, Law] = {"b": self.width, "Q": self.first_moment}
        return [*self.integrals.second(), self._by_band("Width and first moment", reason, laws)]

    def _stress_steps(self) -> list[Step]:
        V, I = Formula(self.scope.tidy(self.force)), Formula(self.integrals.names[0, 2])
        law = shear.shear_stress(V, Formula(label("Q", Y)), I, Formula(label("b", Y))).written
        reason = say(
            "The part above a cut is in equilibrium along the beam, so the mean stress on the cut "
            "is {}.",
            law,
        )

        def stress(band: int, y: Frac) -> Frac:
            return self.stress(band, y) if self.width(band, y) else y.field.zero

        return [
            *self._band_steps(),
            self._by_band("Shear formula", reason + self.integrals.caution(), {"tau": stress}),
        ]

    def _energy_steps(self, name: Expr, value: Expr) -> list[Step]:
        working, count = self.integrals, len(self.shape.profile.bands)
        reason = say(
            "Equate {} to the energy of the stress parallel to the force, which takes the integral "
            "of {} over the height.",
            self._energy(name),
            label("Q", Y) ** 2 / label("b", Y),
        )
        terms = (
            Integral(
                self._along(self.first_moment, k) ** 2 / self._along(self.width, k),
                (Y, *self._where(k)[::2]),
            )
            for k in range(count)
        )
        shown = []
        if count <= _MOST_BANDS:
            law = shear_energy.factor_of(working.A, working.names[0, 2], Add(*terms))
            shown.append(equation(name, law))
        meanings = working.meanings | {name: value}
        return [*self._band_steps(), step("Shear energy", reason, shown, meanings=meanings)]

    def _energy(self, name: Expr) -> Expr:
        fresh = self.scope.symbols.fresh
        return name * fresh("V") ** 2 / (2 * fresh("G") * self.integrals.A)

    def _elastic_step(
        self, name: Expr, stress: Sentence, shown: list[Equation], meanings: dict[Expr, Expr]
    ) -> list[Step]:
        reason = say(
            "The shear formula does not apply to this outline, so the stress is taken from "
            "elasticity. {} Equate its energy to {}.",
            *(stress, self._energy(name)),
        )
        known = self.integrals.meanings | meanings
        return [*self.integrals.second(), step("Shear energy", reason, shown, meanings=known)]

    def _ring_steps(self, name: Expr, value: Expr, nu: Expr) -> list[Step]:
        working, unused = self.integrals, self.scope.symbols.unused
        r, angle = unused("r", "rho"), unused("theta", "psi")
        f, g, k = label("f", r), label("g", r), self.scope.tidy(nu / (1 + nu))
        potentials = (
            p.xreplace({shear_energy.R: r}) for p in shear_energy.ring_potentials(self.shape)
        )
        meanings = dict(zip((f, g) if nu != 0 else (f,), potentials, strict=False))
        stress = say(
            "It is {} times the gradient of {}{}, which is in equilibrium with the bending stress "
            "and leaves both faces free.",
            self.scope.symbols.fresh("V") / working.names[0, 2],
            say("{} {}", f, sin(angle)),
            say(" plus the curl of {} {}", k * g, cos(angle)) if nu != 0 else "",
        )
        integral = Integral((f + k**2 * g) * r**2, (r, *ring_radii(self.shape)))
        shown = [equation(*pair) for pair in meanings.items()]
        law = shear_energy.factor_of(working.A, working.names[0, 2], pi * integral)
        shown.append(equation(name, law))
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

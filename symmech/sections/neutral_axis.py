"""The radii of a curved bar whose lowest fibre is the inner one, with their working."""

from __future__ import annotations

from sympy import Add, Expr, Integral

from symmech.core.quantity import Answer
from symmech.core.steps import Step, equation, say, step
from symmech.notation.display import label
from symmech.sections.curved_bar import neutral_radius
from symmech.sections.levels import OpenShapeError
from symmech.sections.moment_steps import MomentSteps

_TITLE = "Curved bar"
_MOST_BANDS = 5


class CurvedBar:
    def __init__(self, integrals: MomentSteps, inner_radius: Expr) -> None:
        self.integrals, self.shape, self.inner = integrals, integrals.shape, inner_radius
        self.scope = integrals.scope
        self.limits = ((inner_radius, "the inner radius is negative"),)

    def label(self, name: str) -> Expr:
        """The name with its inner radius, since one derivation may hold bars of several radii."""
        return label(name, self.scope.tidy(self.inner))

    def neutral_radius(self) -> Answer:
        shape, scope = self.shape, self.scope
        total = shape.reciprocal_integral(self.inner)
        radius = neutral_radius(shape.moment(0, 0), total)
        tidy = scope.tidier(shape.known.given(self.inner))
        r, r_n, A_m = scope.symbols.unused("r"), self.label("r_n"), self.label("A_m")

        def steps() -> list[Step]:
            reason = say(
                "The stress varies as {} and has no resultant, so {} is the area divided by {}, "
                "the integral of {} over it.",
                *(1 - r_n / r, r_n, A_m, 1 / r),
            )
            shown = [
                equation(A_m, *self._strips(r), shape.reported(total, tidy)),
                equation(r_n, neutral_radius(self.integrals.A, A_m)),
            ]
            meanings = self.integrals.meanings | {A_m: total.expr, r_n: radius.expr}
            return [*self.integrals.area(), step("Neutral axis", reason, shown, meanings=meanings)]

        value = shape.reported(radius, tidy)
        return Answer(value, r_n, _TITLE, steps, self.limits, numeric=not shape.exact)

    def centroid_radius(self, depth: Expr) -> Answer:
        radius = self.scope.tidy(self.inner) + depth
        return Answer(radius, self.label("r_c"), _TITLE, self.integrals.centroid, self.limits)

    def _strips(self, r: Expr) -> list[Expr]:
        """The integral written band by band, if their order is known and they are few."""
        tidy, field = self.scope.tidy, self.scope.field
        try:
            bands = self.shape.profile.bands if self.shape.exact else []
        except OpenShapeError:
            return []
        if not 0 < len(bands) <= _MOST_BANDS:
            return []
        shift = field(self.inner) - bands[0].low
        terms = (
            Integral(tidy(width) / r, (r, tidy(band.low + shift), tidy(band.high + shift)))
            for band in bands
            if (width := band.width(field(r) - shift))
        )
        return [Add(*terms)]

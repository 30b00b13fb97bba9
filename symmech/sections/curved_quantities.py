"""A section of a curved bar, whose lowest fibre is the inner one."""

from __future__ import annotations

from dataclasses import replace

from sympy import Add, Expr, Integral

from symmech.algebra.frac import Frac
from symmech.core.quantity import Answer, quantity
from symmech.core.steps import Step, equation, say, step
from symmech.notation import dimensions as dim
from symmech.sections.curved import reciprocal_integral
from symmech.sections.levels import OpenShapeError
from symmech.sections.properties import PropertyQuantities

_TITLE = "Curved bar"
_MOST_BANDS = 5


class CurvedQuantities(PropertyQuantities):
    _open_arguments = frozenset({"neutral_radius", "centroid_radius", "neutral_offset"})

    def _radii(self, inner: Expr) -> tuple[Frac, Frac]:
        """Of the neutral axis, and of the centroid."""
        shape = self._shape
        neutral = shape.moment(0, 0) / reciprocal_integral(shape, inner)
        return neutral, self._scope.field(inner) + shape.reach(1, -1)

    def _curved(self, value: Frac, name: Expr, inner: Expr, neutral: bool = True) -> Answer:
        shown = self._scope.tidier(self._shape.known.given(inner))(value)
        steps = (lambda: self._neutral_steps(inner)) if neutral else self._moments.centroid
        return Answer(shown, name, _TITLE, steps, ((inner, "the inner radius is negative"),))

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_radius(self, inner_radius: Expr) -> Answer:
        """The radius at which pure bending causes no stress."""
        name = self._scope.symbols.unused("r_n")
        return self._curved(self._radii(inner_radius)[0], name, inner_radius)

    @quantity(dim.LENGTH, dim.LENGTH)
    def centroid_radius(self, inner_radius: Expr) -> Answer:
        """The radius of the centroid."""
        name = self._scope.symbols.unused("r_c")
        return self._curved(self._radii(inner_radius)[1], name, inner_radius, neutral=False)

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_offset(self, inner_radius: Expr) -> Answer:
        """e: how far the neutral axis lies inside the centroid."""
        neutral = self._answer("neutral_radius", inner_radius)
        offset = self._answer("centroid_radius", inner_radius).expr - neutral.expr
        return replace(neutral, expr=offset, label=self._scope.symbols.unused("e"))

    def _neutral_steps(self, inner: Expr) -> list[Step]:
        scope, shape, working = self._scope, self._shape, self._moments
        r, total, name = map(scope.symbols.unused, ("r", "A_m", "r_n"))
        value = reciprocal_integral(shape, inner)
        tidy = scope.tidier(shape.known.given(inner))
        reason = say(
            "The stress varies as {} and has no resultant, so {} is the area divided by {}, the "
            "integral of {} over it.",
            *(1 - name / r, name, total, 1 / r),
        )
        shown = [
            equation(total, *self._strips(inner, r), tidy(value)),
            equation(name, working.A / total),
        ]
        meanings = working.meanings | {total: value.expr, name: self._radii(inner)[0].expr}
        return [*working.area(), step("Neutral axis", reason, shown, meanings=meanings)]

    def _strips(self, inner: Expr, r: Expr) -> list[Expr]:
        """The integral written band by band, if their order is known and they are few."""
        tidy, field = self._scope.tidy, self._scope.field
        try:
            bands = self._shape.profile.bands
        except OpenShapeError:
            return []
        shift = field(inner) - bands[0].low
        terms = [
            Integral(tidy(width) / r, (r, tidy(band.low + shift), tidy(band.high + shift)))
            for band in bands[: _MOST_BANDS + 1]
            if (width := band.width(field(r) - shift))
        ]
        return [Add(*terms)] if len(bands) <= _MOST_BANDS else []

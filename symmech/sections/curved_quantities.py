"""A section of a curved bar, whose lowest fibre is the inner one."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from sympy import Add, Expr, Integral

from symmech.algebra.frac import Frac
from symmech.core.quantity import Answer, quantity
from symmech.core.steps import Step, equation, say, step
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.sections.levels import OpenShapeError
from symmech.sections.properties import PropertyQuantities

_TITLE = "Curved bar"
_MOST_BANDS = 5


class CurvedQuantities(PropertyQuantities):
    open_arguments = frozenset({"neutral_radius", "centroid_radius", "neutral_offset"})

    def _label(self, name: str, inner: Expr) -> Expr:
        """One derivation may hold bars of several radii."""
        return label(name, self.scope.tidy(inner))

    def _neutral(self, inner: Expr) -> Frac:
        return self._shape.moment(0, 0) / self._shape.reciprocal_integral(inner)

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_radius(self, inner_radius: Expr) -> Answer:
        """The radius at which pure bending causes no stress."""
        value, name = self._neutral(inner_radius), self._label("r_n", inner_radius)
        shown = self._shape.reported(
            value, self.scope.tidier(self._shape.known.given(inner_radius))
        )
        steps = partial(self._neutral_steps, inner_radius)
        return Answer(
            shown, name, _TITLE, steps, _limits(inner_radius), numeric=not self._shape.exact
        )

    @quantity(dim.LENGTH, dim.LENGTH)
    def centroid_radius(self, inner_radius: Expr) -> Answer:
        """The radius of the centroid."""
        radius = self.scope.tidy(inner_radius) + self.answer("fibre_distance", "bottom").expr
        name = self._label("r_c", inner_radius)
        return Answer(radius, name, _TITLE, self._moments.centroid, _limits(inner_radius))

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_offset(self, inner_radius: Expr) -> Answer:
        """e: how far the neutral axis lies inside the centroid."""
        neutral = self.answer("neutral_radius", inner_radius)
        offset = self.answer("centroid_radius", inner_radius).expr - neutral.expr
        return replace(neutral, expr=offset, label=self._label("e", inner_radius))

    def _neutral_steps(self, inner: Expr) -> list[Step]:
        scope, shape, working = self.scope, self._shape, self._moments
        r = scope.symbols.unused("r")
        total, name = self._label("A_m", inner), self._label("r_n", inner)
        value = shape.reciprocal_integral(inner)
        tidy = scope.tidier(shape.known.given(inner))
        reason = say(
            "The stress varies as {} and has no resultant, so {} is the area divided by {}, the "
            "integral of {} over it.",
            *(1 - name / r, name, total, 1 / r),
        )
        shown = [
            equation(total, *self._strips(inner, r), shape.reported(value, tidy)),
            equation(name, working.A / total),
        ]
        meanings = working.meanings | {total: value.expr, name: self._neutral(inner).expr}
        return [*working.area(), step("Neutral axis", reason, shown, meanings=meanings)]

    def _strips(self, inner: Expr, r: Expr) -> list[Expr]:
        """The integral written band by band, if their order is known and they are few."""
        tidy, field = self.scope.tidy, self.scope.field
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
        return [Add(*terms)] if len(bands) <= _MOST_BANDS and self._shape.exact else []


def _limits(inner: Expr) -> tuple[tuple[Expr, str], ...]:
    return ((inner, "the inner radius is negative"),)

"""Which point of a section is the worst, and how that is known.

By every ranking, the pairs (sigma, tau) that are no worse than a given one form a convex set. So
the usual points govern wherever the section's pairs lie within their hull. Failing that, numbers
are searched, and a formula carries its condition.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Dummy, Expr, S

from symmech.errors import NoClosedFormError, needs_values
from symmech.numeric import precise
from symmech.sections.outline import symbols_in
from symmech.sections.profile import Y
from symmech.sections.shear import pieces
from symmech.sections.torsion.estimate import Estimate
from symmech.strength.failure.criterion import presumed
from symmech.strength.failure.ranking import SHEAR, Ranking
from symmech.strength.failure.theories import THEORIES
from symmech.strength.member.normal import fills_its_corners
from symmech.strength.member.points import SectionPoint, SectionPoints

if TYPE_CHECKING:
    from symmech.strength.member.search import Search

DIGITS = 12
_BETWEEN = "a point between the extreme fibre and the peak of the shear stress may be worse"
_UNPROVED = (
    "This formula compares the extreme fibres with the peaks of the shear stress. Another point of "
    "the section may be worse; with values, the whole section is searched."
)
_CONFIRMED = (
    "A search of the section confirms this formula at the given values. At others, another point "
    "may be worse."
)
_SIGMA, _TAU = Dummy("sigma", real=True), Dummy("tau", positive=True)


@dataclass(frozen=True)
class WorstPoint:
    """What is known of the worst point. With no field set, a usual point is proved to be it."""

    found: SectionPoint | None = None  # by a search; it may be a usual point
    limits: tuple[tuple[Expr, str], ...] = ()
    notes: tuple[str, ...] = ()


class WorstPointFinder:
    def __init__(self, points: SectionPoints, unknown: Expr | None, awaited: Expr | None) -> None:
        """`unknown` is what [size] finds; `awaited` is the same, if it is found from numbers."""
        self.points, self.model, self.tidier = points, points.model, points.tidier
        self.scope, self.shear, self.normal = self.model.shape.scope, points.shear, points.normal
        self.values = {s: v for s, v in self.scope.values.items() if s != unknown}
        self.awaited = awaited
        self._found: dict[str, WorstPoint] = {}

    def by(self, ranking: Ranking) -> WorstPoint:
        if ranking.tag not in self._found:
            self._found[ranking.tag] = (
                WorstPoint() if self._is_proved(ranking) else self._open(ranking)
            )
        return self._found[ranking.tag]

    def is_off_section(self, place: tuple[Expr, Expr]) -> bool:
        """Whether the values put this place clear of the material."""
        if not self.model.shape.loops or (self._sizes | self._symbols_in(place)) - set(self.values):
            return False
        return not self._search.is_near(*map(self._search.number, place))

    # ---- proofs

    def _is_zero(self, expr: Expr) -> bool:
        return self.tidier.sign(expr) == 0

    def _is_proved(self, ranking: Ranking) -> bool:
        model, shear = self.model, self.shear
        if shear.is_uniform:
            return True  # tau is the same everywhere
        (a, b), (across, up) = self.normal.slopes, model.shear
        only_shear = ranking is SHEAR or (self._is_zero(a) and self._is_zero(b))
        sideways = self._is_zero(a * across + b * up)  # the bending is square to the shear force
        if model.round:
            if only_shear or (sideways and not model.uniform_shear):
                return True  # the pairs lie on a line
        elif only_shear and len(shear.axes) == 1:
            return True
        elif only_shear or (sideways and len(shear.axes) == 1):
            return all(next(shear.levels(axis))[0] == 0 for axis in shear.axes)
        return self._is_convex_in_height(ranking)

    def _is_convex_in_height(self, ranking: Ranking) -> bool:
        """sigma^2 + k tau^2 is convex in y^2, if sigma goes as y and tau falls as y^2."""
        theory = ranking.theory
        is_tresca = ranking.even and theory in (THEORIES["tresca"], THEORIES["coulomb_mohr"])
        if not (is_tresca or (theory and theory.quadratic)):
            return False
        if not (self._is_zero(self.normal.direct) and self._is_in_one_plane):
            return False
        if self.model.round:  # here it is tau^2 that falls as y^2
            return self._is_zero(self.shear.torque)
        return bool(self._parabolas) and all(self._is_zero(slope) for slope in self._parabolas)

    @cached_property
    def _is_in_one_plane(self) -> bool:
        (a, b), (across, up) = self.normal.slopes, self.model.shear
        is_lone = self.model.round or len(self.shear.axes) == 1
        return is_lone and self._is_zero(a * up - b * across)

    @cached_property
    def _parabolas(self) -> list[Expr]:
        """If Q / b is a parabola in every band, the slope of each at the centroid's level."""
        shape = self.shear.upright(self.shear.axes[0])
        ratios = [moment / width for _, width, moment in pieces(shape)] if shape.exact else []
        if all(r.is_polynomial_in(Y) and len(r.coefficients(Y)) == 3 for r in ratios):
            return [ratio.coefficients(Y)[1].expr for ratio in ratios]
        return []

    def _has_one_arch(self, ranking: Ranking) -> bool:
        """Whether tau (on a rim, tau^2) is one parabola, from one extreme fibre to the other."""
        model, tidier, material = self.model, self.tidier, self.model.material
        if not model.round:
            plain = self._is_in_one_plane or fills_its_corners(model, tidier)
            return len(self.shear.axes) == 1 and plain and len(self._parabolas) == 1
        # The sets are convex in tau^2 too, unless more tension relieves sigma_3 or the reverse.
        if ranking.theory is THEORIES["saint_venant"] and not tidier.at_least(material.nu, S.Zero):
            return False
        if ranking.theory is THEORIES["modified_mohr"] and not (
            presumed(ranking.theory, self.scope, material)
            or tidier.at_least(material.compressive, material.tensile)
        ):
            return False
        return self._is_in_one_plane and self._is_zero(self.shear.torque)

    def _margin(self, ranking: Ranking) -> Expr | None:
        """If this is not negative, a usual point governs.

        An arch lies below its tangents at the crown and the feet. They meet at its full height,
        a quarter of the way in from each end.
        """
        if not self._has_one_arch(ranking):
            return None
        tidier, shear, axis = self.tidier, self.shear, self.shear.axes[0]
        slopes = self.normal.slopes if self.model.round else [self.normal.slopes[axis]]
        depth = self.model.reach(axis, 1) - self.model.reach(axis, -1)
        fall = tidier.length([(1, slope) for slope in slopes]) * depth / 4
        tau = shear.greatest
        corners = [(tidier.written(self.normal.extreme(s) - s * fall), tau) for s in (1, -1)]
        usual = [(point.sigma, point.tau) for point in self.points.usual]
        known, bound = (
            ranking.worst(self.points.states(p, ranking.even)) for p in (usual, corners)
        )
        return self.scope.expanded(tidier.written(known - bound))

    # ---- where there is no proof

    def _open(self, ranking: Ranking) -> WorstPoint:
        states = self.points.states([(_SIGMA, _TAU)], even=False)
        severity = self.scope.expanded(ranking.worst(states))
        needed = self._symbols | (severity.free_symbols - {_SIGMA, _TAU})
        missing = needed - set(self.values)
        if missing - {self._factor}:
            if missing == {self.awaited}:
                raise NoClosedFormError(f"the worst point depends on {self.awaited}.")
            return self._conditional(ranking, None)
        found = self._searched(severity, ranking.tag)
        if needed == missing:
            return WorstPoint(found)
        verdict = self._conditional(ranking, found) if found in self.points.usual else None
        values = {**dict.fromkeys(missing, S.One), **self.values}
        if not verdict or any(precise.evaluate(room, values) < 0 for room, _ in verdict.limits):
            raise needs_values("the worst point", missing)
        return verdict

    def _conditional(self, ranking: Ranking, found: SectionPoint | None) -> WorstPoint:
        margin = self._margin(ranking)
        if margin is None or (sign := self.tidier.sign(margin)) == -1:
            return WorstPoint(found, notes=(_CONFIRMED if found else _UNPROVED,))
        return WorstPoint(found, ((margin, _BETWEEN),) if sign is None else ())

    def _symbols_in(self, parts: Sequence[Expr]) -> set[Expr]:
        return {symbol for part in parts for symbol in self.scope.expanded(S(part)).free_symbols}

    @cached_property
    def _loads(self) -> list[Expr]:
        model = self.model
        return [model.actions["axial_force"], self.shear.torque, *model.moments, *model.shear]

    @cached_property
    def _sizes(self) -> set[Expr]:
        return self._symbols_in(list(symbols_in(self.model.shape.loops)))

    @cached_property
    def _symbols(self) -> set[Expr]:
        return self._sizes | self._symbols_in(self._loads)

    @cached_property
    def _factor(self) -> Expr:
        """A symbol without a value that only multiplies all the loads, and so moves no point."""
        for symbol in self._symbols - self._sizes - set(self.values):
            shares = [self.tidier.value(load / symbol).expr for load in self._loads]
            if symbol.is_positive and symbol not in self._symbols_in(shares):
                return symbol
        return S.One

    def _searched(self, formula: Expr, tag: str) -> SectionPoint:
        """The worst point at the values: a usual one, if that is as bad as any."""
        search = self._search
        severity = search.function(formula, _SIGMA, _TAU)
        x, y = search.worst(severity, self.points.named_places())
        sigma, tau = map(float, search.stresses(x, y))
        worst = float(severity(sigma, tau))
        usual = max(self.points.usual, key=lambda point: _at(point, severity, search))
        if abs(_at(usual, severity, search) - worst) <= 10**-DIGITS * abs(worst):
            return usual
        size, stress = search.extent[1][1], abs(sigma) + tau
        return SectionPoint(
            f"w{tag}",
            "worst point",
            _estimate(sigma, stress) * self._factor,
            _estimate(tau, stress) * self._factor,
            (_estimate(x, size), _estimate(y, size)),
        )

    @cached_property
    def _search(self) -> Search:
        from symmech.strength.member.search import Search  # noqa: PLC0415  (NumPy)

        return Search(
            self.points, {**self.values, self._factor: S.One} if self._factor != 1 else self.values
        )


def _at(point: SectionPoint, severity: Callable[[float, float], float], search: Search) -> float:
    return float(severity(search.number(point.sigma), abs(search.number(point.tau))))


def _estimate(value: float, scale: float) -> Expr:
    if abs(value) < 1e-8 * scale:
        return S.Zero
    return Estimate(value, DIGITS) if value > 0 else -Estimate(-value, DIGITS)

"""The points of a section that are examined, and the stresses sigma and tau at each.

The usual points are the fibres of greatest and least normal stress and, under a shear force, the
places where its stress peaks and where a web meets a flange.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, S

from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.strength.member.model import EXTREMES, SIDES, MemberModel, Place
from symmech.strength.member.normal import NormalStress, fills_its_corners, meets_its_axes
from symmech.strength.member.shear import ShearStress
from symmech.strength.stress_state import StressState

_OUTSIDE = "the point lies outside the section; measure it from the centroid"


@dataclass(frozen=True)
class SectionPoint:
    tag: str
    words: str
    sigma: Expr
    tau: Expr
    at: tuple[Expr, Expr] | None = None  # where that is known in closed form


def limits(model: MemberModel, x: Expr, y: Expr) -> tuple[tuple[Expr, str], ...]:
    """What must not be negative for the point to lie within the section's extent."""
    if model.round:
        rooms = [model.reach(1, 1) ** 2 - x**2 - y**2]
    else:
        pairs = [(axis, value) for axis, value in enumerate((x, y)) if value != 0]
        rooms = [side * (model.reach(k, side) - v) for k, v in pairs for side in (1, -1)]
    scope = model.shape.scope
    if any(scope.known.sign(room) == -1 for room in rooms):
        where = ", ".join(scope.show(part, dim.LENGTH) for part in (x, y))
        raise InputError(f"({where}): {_OUTSIDE}.")
    return tuple((room, _OUTSIDE) for room in rooms if room.free_symbols)


class SectionPoints:
    def __init__(self, normal: NormalStress, shear: ShearStress) -> None:
        self.normal, self.shear = normal, shear
        self.model, self.tidier = normal.model, normal.tidier

    @cached_property
    def _has_sides(self) -> bool:
        """Whether "top" and the like each name one stress."""
        model = self.model
        skew = model.inner_radius is None and S.Zero not in self.normal.slopes
        return not skew or model.round or meets_its_axes(model, self.tidier)

    def named_places(self) -> list[tuple[Expr, Expr]]:
        """Those that a word may name, though they need not be in the material."""
        words = ("centre", "top", "bottom", "left", "right") if self._has_sides else ("centre",)
        return [] if self.model.round else [self.position(word) for word in words]

    def position(self, word: str) -> tuple[Expr, Expr]:
        model, (across, up) = self.model, SIDES[word]
        if (across or up) and not self._has_sides:
            raise InputError(
                f'the section bends about both axes, so "{word}" names no one stress. Ask for the '
                "point tension or compression, or give its coordinates."
            )
        return model.reach(0, across), model.reach(1, up)

    def named(self, place: Place) -> SectionPoint:
        if not isinstance(place, str):
            limits(self.model, *place)
            return SectionPoint(
                "", "chosen point", self.normal.at(*place), self.shear.at(*place), place
            )
        if place in EXTREMES:
            return self._fibre(EXTREMES[place])
        at, (u, v) = self.position(place), SIDES[place]
        on_rim = self.model.round and (u or v)
        tau = self.shear.on_rim(S(u), S(v)) if on_rim else self.shear.at(*at)
        words = "centroid" if place == "centre" else f"{place} {'side' if u else 'fibre'}"
        return SectionPoint(place, words, self.normal.at(*at), tau, at)

    def omits_shear(self, place: Place | None) -> bool:
        """Whether it names an extreme fibre, at which a shear force's stress need not be zero."""
        model, slopes = self.model, self.normal.slopes if self.shear.axes else ()
        if place not in EXTREMES or model.round or model.uniform_shear:
            return False
        return any(
            slopes[axis] == 0
            or not (slopes[1 - axis] == 0 or fills_its_corners(model, self.tidier))
            for axis in self.shear.axes
        )

    def states(self, pairs: Iterable[tuple[Expr, Expr]], even: bool) -> list[StressState]:
        """From sigma and tau. If `even`, only the largest sigma of those that share a tau."""
        if even:
            sizes: dict[Expr, list[Expr]] = {}
            for sigma, tau in pairs:
                sizes.setdefault(tau, []).extend((sigma, -sigma))
            pairs = [
                (s[0] if len(s) == 2 else self.tidier.greatest(s), t) for t, s in sizes.items()
            ]
        return [
            StressState(self.model.shape.scope, self.tidier, {"sigma_x": sigma, "tau_xy": tau})
            for sigma, tau in pairs
        ]

    @cached_property
    def usual(self) -> list[SectionPoint]:
        found: dict[tuple[Expr, Expr], SectionPoint] = {}
        sheared = list(self._sheared())
        bent = any(self.tidier.sign(moment) != 0 for moment in self.model.moments)
        fibres = [self._fibre(1), self._fibre(-1)] if bent or not sheared else []
        for point in fibres + sheared:
            found.setdefault((point.sigma, self.tidier.absolute(point.tau)), point)
        points = list(found.values())
        tags = [point.tag for point in points]
        return [
            replace(p, tag=f"{p.tag}{tags[: k + 1].count(p.tag)}") if tags.count(p.tag) > 1 else p
            for k, p in enumerate(points)
        ]

    def _fibre(self, side: int) -> SectionPoint:
        """The fibre of greatest (1) or least (-1) normal stress."""
        model, tidier, shear = self.model, self.tidier, self.shear
        sigma = self.normal.extreme(side)
        if model.round and any(force != 0 for force in model.shear):
            tau = self._on_rim(*(-side * moment for moment in model.moments))
        elif model.uniform_shear:
            tau = shear.greatest
        else:
            tau = shear.twisting
        signs = [tidier.sign(moment) for moment in model.moments]
        if signs == [0, 0]:
            return SectionPoint("", "surface" if tau != 0 else "whole section", sigma, tau)
        if signs[0] == 0 and signs[1] and model.shape.I_xy == 0:
            names = ("bottom", "top") if model.inner_radius is None else ("inner", "outer")
            word = names[signs[1] * side < 0]
            return SectionPoint(
                word, f"{word} fibre", sigma, tau, (S.Zero, model.reach(1, SIDES[word][1]))
            )
        words = f"fibre of {'greatest' if side > 0 else 'least'} normal stress"
        return SectionPoint("tension" if side > 0 else "compression", words, sigma, tau)

    def _on_rim(self, u: Expr, v: Expr) -> Expr:
        size = self.tidier.length([(1, u), (1, v)])
        return (
            self.shear.on_rim(u / size, v / size) if size != 0 else self.shear.on_rim(S.Zero, S.One)
        )

    def _sheared(self) -> Iterator[SectionPoint]:
        model, shear, axes = self.model, self.shear, self.shear.axes
        if shear.is_uniform:
            return
        if model.round:
            yield from self._sides()
            return
        for axis in axes:
            for level, kind in shear.levels(axis):
                words = "junction of web and flange" if kind == "junction" else "peak of the shear"
                for side in (1, -1):  # as far across as the section reaches
                    aside = model.reach(1 - axis, side) if self.normal.slopes[1 - axis] else S.Zero
                    at = (aside, level) if axis else (level, aside)
                    tau = shear.bound(*at)
                    yield SectionPoint(
                        kind[0].replace("p", "s"), words, self.normal.at(*at), tau, at
                    )
        if len(axes) == 2:
            at = S.Zero, S.Zero
            yield SectionPoint("centre", "centroid", self.normal.direct, shear.bound(*at), at)

    def _sides(self) -> Iterator[SectionPoint]:
        """The two points of a round edge where it runs along the shear force."""
        model, tidier, shear = self.model, self.tidier, self.shear
        across, up = model.shear
        size, radius = tidier.length([(1, across), (1, up)]), model.reach(1, 1)
        peak = shear.greatest_transverse
        places = [(side * up * radius / size, -side * across * radius / size) for side in (1, -1)]
        stresses = [self.normal.at(*at) for at in places]
        if stresses[0] == stresses[1]:
            at = places[tidier.sign(shear.twisting) == -1]
            tau = shear.added(shear.twisting, peak)
            yield SectionPoint("s", "side, where the shear peaks", stresses[0], tau, at)
            return
        for side, at, sigma in zip((1, -1), places, stresses, strict=True):
            tau = tidier.written(shear.twisting + side * peak)
            yield SectionPoint(
                "s", "side, where the shear force acts along the edge", sigma, tau, at
            )

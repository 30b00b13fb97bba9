"""The second route to a section's results: quadrature over an outline that is drawn afresh."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, Rational

from symmech.core.tables import plain_word
from symmech.sections.flexure_elements import flexure_factor, nodes_round
from symmech.sections.torsion.verify import TorsionRoute
from symmech.verification.findings import Finding, check
from symmech.verification.points import Array
from symmech.verification.route import Found

_QUADRATURE = "by quadrature over the outline"
_SIDES = {"left": (0, 0), "right": (0, 1), "bottom": (1, 0), "top": (1, 1)}
_MOST_BANDS = 12
_BESIDE_A_STEP = 3e-5  # the tolerance there: a width may start as a square root


class SectionRoute(TorsionRoute):
    def places(self, rng: random.Random) -> Iterator[Mapping[Expr, Expr]]:
        """Points of the material, each as likely as any other."""
        drawn, (x, y) = self.drawn, (self.point.scope.symbols[name] for name in "xy")
        for k in rng.choices(range(len(drawn.x)), list(abs(drawn.weights)), k=3):
            yield {x: Rational(f"{drawn.x[k]:.12g}"), y: Rational(f"{drawn.y[k]:.12g}")}

    def _equals(self, found: Found, expected: float, scale: float = 0.0) -> Finding:
        tolerance = 3e-4 if self.drawn.tracing else 1e-7
        return found.equals(expected, _QUADRATURE, tolerance, scale)

    # ---- properties

    def area(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.area)

    def centroid_x(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.centroid[0], self._radius)

    def centroid_y(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.centroid[1], self._radius)

    def I_x(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.I_x, 1e-9 * self._polar)

    def I_y(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.I_y, 1e-9 * self._polar)

    def I_xy(self, found: Found) -> Finding:
        return self._equals(found, self.drawn.I_xy, 1e-2 * self._polar)

    @cached_property
    def _polar(self) -> float:
        cx, cy = self.drawn.centroid
        return self.drawn.integral(lambda x, y: np.hypot(x - cx, y - cy) ** 2)

    @property
    def _radius(self) -> float:
        return math.sqrt(self._polar / self.drawn.area)

    def polar_moment(self, found: Found) -> Finding:
        return self._equals(found, self._polar)

    @cached_property
    def _principal(self) -> list[float]:
        """The principal moments, the greater first."""
        drawn = self.drawn
        return list(np.linalg.eigvalsh([[drawn.I_x, drawn.I_xy], [drawn.I_xy, drawn.I_y]]))[::-1]

    def principal_moment(self, found: Found, n: int) -> Finding:
        return self._equals(found, self._principal[n - 1], 1e-7 * self._polar)

    def principal_angle(self, found: Found) -> Finding:
        (cx, cy), c, s = self.drawn.centroid, math.cos(found.value), math.sin(found.value)
        moment = self.drawn.integral(lambda x, y: ((y - cy) * c - (x - cx) * s) ** 2)
        greatest = math.isclose(moment, self._principal[0], rel_tol=1e-9)
        in_range = -math.pi / 2 < found.value < math.pi / 2 + 1e-12
        return check("the second moment is greatest about that axis", greatest and in_range)

    def _distance(self, side: str) -> float:
        axis, end = _SIDES[plain_word(side)]
        return abs(self.drawn.bounds(axis)[end] - self.drawn.centroid[axis])

    def fibre_distance(self, found: Found, side: str) -> Finding:
        return self._equals(found, self._distance(side), 1e-3 * self._radius)

    def section_modulus(self, found: Found, *sides: str) -> Finding:
        moment = self.drawn.I_x if _SIDES[plain_word(sides[0])][0] else self.drawn.I_y
        return self._equals(found, moment / max(map(self._distance, sides)))

    def section_modulus_x(self, found: Found) -> Finding:
        return self.section_modulus(found, "top", "bottom")

    def section_modulus_y(self, found: Found) -> Finding:
        return self.section_modulus(found, "left", "right")

    def _gyration(self, found: Found, moment: float) -> Finding:
        return self._equals(found, math.sqrt(max(moment, 0) / self.drawn.area), self._radius)

    def radius_of_gyration_x(self, found: Found) -> Finding:
        return self._gyration(found, self.drawn.I_x)

    def radius_of_gyration_y(self, found: Found) -> Finding:
        return self._gyration(found, self.drawn.I_y)

    def least_radius_of_gyration(self, found: Found) -> Finding:
        return self._gyration(found, self._principal[1])

    # ---- shear

    def width_places(self, rng: random.Random) -> Iterator[Mapping[Expr, Expr]]:
        """A height in each band, from the centroid."""
        levels = self.drawn.levels - self.drawn.centroid[1]
        for k in rng.sample(range(len(levels) - 1), min(len(levels) - 1, _MOST_BANDS)):
            height = levels[k] + (levels[k + 1] - levels[k]) * rng.uniform(0.1, 0.9)
            yield {self.point.scope.symbols["y"]: Rational(height)}

    first_moment_places = transverse_shear_stress_places = width_places

    def _beside(self, heights: ArrayLike, side: str) -> Array:
        """Heights just above or below these, in the shape's own axes and within the section."""
        levels = self.drawn.levels
        hair = 2e-14 * abs(levels).max()
        moved = np.asarray(heights) + (hair if plain_word(side) == "above" else -hair)
        return np.clip(moved, levels[0] + hair, levels[-1] - hair)

    def _stress(self, heights: Array) -> Array:
        """V Q / (I b) at these heights, under a unit force."""
        widths = np.maximum(self.drawn.width(heights), 1e-300)
        return self.drawn.first_moment(heights) / widths / self.drawn.I_x

    def _at_height(
        self, found: Found, law: Callable[[Array], Array], y: float, side: str, scale: float
    ) -> Finding:
        height, levels = y + self.drawn.centroid[1], self.drawn.levels
        at_step = abs(levels - height).min() < 1e-6 * np.ptp(levels)
        expected = float(law(self._beside(height, side)))
        return found.equals(expected, _QUADRATURE, _BESIDE_A_STEP if at_step else 1e-7, scale)

    def width(self, found: Found, y: float, side: str = "above") -> Finding:
        return self._at_height(found, self.drawn.width, y, side, np.ptp(self.drawn.x))

    def first_moment(self, found: Found, y: float) -> Finding:
        scale = self.drawn.I_x / np.ptp(self.drawn.levels)
        return self._at_height(found, self.drawn.first_moment, y, "above", scale)

    def transverse_shear_stress(self, found: Found, y: float, side: str = "above") -> Finding:
        force = found.point(self.model.shear_force)
        mean = force / self.drawn.area
        return self._at_height(found, lambda at: force * self._stress(at), y, side, mean)

    @cached_property
    def _peak_stress(self) -> float:
        """The greatest stress under a unit force, by ever closer scans of each band."""
        levels = self.drawn.levels
        low, high = self._beside(levels[:-1], "above"), self._beside(levels[1:], "below")
        rows, greatest = np.arange(len(low)), 0.0
        for _ in range(5):
            heights = np.linspace(low, high, 17).T
            stresses = self._stress(heights)
            best, greatest = stresses.argmax(axis=1), max(greatest, stresses.max())
            low, high = (heights[rows, np.clip(best + way, 0, 16)] for way in (-1, 1))
        return greatest

    def max_transverse_shear_stress(self, found: Found) -> Finding:
        expected = abs(found.point(self.model.shear_force)) * self._peak_stress
        return found.equals(expected, "by a search of the height", _BESIDE_A_STEP)

    def max_transverse_shear_stress_at(self, found: Found) -> Finding:
        height = found.value + self.drawn.centroid[1]
        stress = max(float(self._stress(self._beside(height, side))) for side in ("above", "below"))
        return check(
            "the stress is greatest there", stress > self._peak_stress * (1 - _BESIDE_A_STEP)
        )

    @property
    def _suits_level_cuts(self) -> bool:
        """Whether, by the manual's rule, V Q / (I b) gives the shear energy."""
        drawn = self.drawn
        heights = drawn.strips(drawn.levels[:-1], drawn.levels[1:])[0][:, 5::7].ravel()
        left, right = drawn.chords(heights)
        solid, middle = right > left, drawn.centroid[0]
        mirrored = np.sort(np.where(solid, 2 * middle - right, np.inf), axis=1)[solid]
        symmetric = abs(mirrored - left[solid]).max() < 1e-9 * np.ptp(drawn.x)
        steps = np.array([stroke.u / abs(stroke.u) for stroke in drawn.strokes])
        straight = not any(stroke.v for stroke in drawn.strokes)
        square = straight and np.allclose(steps**4, steps[0] ** 4, rtol=0, atol=4e-9)
        if square and abs((steps[0] ** 2).imag) > 2e-9:  # plates, turned
            corners = np.vstack(drawn.boundary) @ [1, 1j] / steps[0]
            if math.isclose(np.ptp(corners.real) * np.ptp(corners.imag), drawn.area):
                return False
            square = False
        principal = abs(drawn.I_xy) < 1e-12 * self._polar
        return principal and sum((symmetric, solid.sum(axis=1).max() == 1, square)) >= 2

    def shear_factor(self, found: Found) -> Finding:
        drawn = self.drawn
        if self._suits_level_cuts:
            heights, weights = drawn.strips(drawn.levels[:-1], drawn.levels[1:])
            energy = (self._stress(heights) ** 2 * drawn.width(heights) * weights).sum()
            return found.equals(drawn.area * energy, "by quadrature of the energy", 1e-6)
        nu = found.point(self.model.nu)
        for count in (150, 450):
            rough, fine = (flexure_factor(nodes_round(drawn.loops, count, n), nu) for n in (1, 2))
            doubt = abs(rough / fine - 1)
            if doubt < 5e-3:
                break
        limit = fine + (fine - rough) / 3  # the error falls as the square of an element's length
        return found.equals(limit, "by boundary elements", min(doubt + 3e-4, 0.2))

    # ---- a curved bar

    def _radii(self, inner: float) -> tuple[float, float]:
        """The centroid's radius, and how far inside it the stress y / r has no resultant."""
        drawn, levels = self.drawn, self.drawn.levels
        shift = inner - levels[0]
        graded = np.geomspace(inner, levels[-1] + shift, 12)[1:-1] - shift
        ends = np.union1d(levels, graded)
        heights, weights = drawn.strips(ends[:-1], ends[1:])
        shares = weights * drawn.width(heights) / (heights + shift)
        radius, y = drawn.centroid[1] + shift, heights - drawn.centroid[1]
        return radius, (shares * y**2).sum() / shares.sum() / radius

    def centroid_radius(self, found: Found, inner: float) -> Finding:
        return self._equals(found, inner + self._distance("bottom"))

    def neutral_radius(self, found: Found, inner: float) -> Finding:
        radius, offset = self._radii(inner)
        return found.equals(radius - offset, _QUADRATURE, 1e-6)

    def neutral_offset(self, found: Found, inner: float) -> Finding:
        return found.equals(self._radii(inner)[1], _QUADRATURE, 1e-6)

"""A loaded section in floats: its stresses are solved for, and scanned, over its outline.

The normal stress is a sum of a few fields, whose sizes follow from equilibrium by quadrature. The
shear stress comes from cuts across the outline, and from the section's second route in torsion.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from sympy import Expr, Rational, pi

from symmech.core.problem import model_of
from symmech.sections.torsion.elements import distances
from symmech.sections.torsion.reference import Solid
from symmech.sections.torsion.verify import twisting
from symmech.sections.verify import Outline
from symmech.strength.failure.verify import PURE_SHEAR, TENSION, FailureRoute, Severity
from symmech.strength.member.model import MemberModel
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Array
from symmech.verification.route import Found

_TOWARD = {"top": 1j, "outer": 1j, "bottom": -1j, "inner": -1j, "right": 1, "left": -1, "centre": 0}
_SCAN = 1e-3  # how far a scan may fall short of a peak


def _word(raw: str) -> str:
    return raw.strip().lower().replace("center", "centre")


class MemberRoute(FailureRoute):
    """A place is x + i y from the centroid, and a shear stress is tau_x + i tau_y."""

    @property
    def model(self) -> MemberModel:
        found: MemberModel = model_of(self.problem)
        return found

    def load(self, key: str) -> float:
        return self.point(self.model.actions[key])

    # ---- the section

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.model.shape, self.point)

    @cached_property
    def inside(self) -> Any:
        return self.outline.x + 1j * self.outline.y - complex(*self.outline.centroid)

    @cached_property
    def edge(self) -> Any:
        return (np.vstack(self.outline.boundary) - self.outline.centroid) @ [1, 1j]

    def reach(self, toward: complex) -> float:
        return float((self.edge * np.conj(toward)).real.max())

    def area(self, found: Found) -> Finding:
        return found.equals(self.outline.area, "by quadrature over the outline", 1e-7)

    def I_x(self, found: Found) -> Finding:
        return found.equals(self.outline.I_x, "by quadrature over the outline", 1e-7)

    def I_y(self, found: Found) -> Finding:
        return found.equals(self.outline.I_y, "by quadrature over the outline", 1e-7)

    def fibre_distance(self, found: Found, side: str) -> Finding:
        return found.equals(self.reach(_TOWARD[_word(side)]), "by the outline", self.exactness)

    @property
    def exactness(self) -> float:
        """Less, where the edge is only a traced curve."""
        return 1e-7 if self.model.shape.loops or self.model.edges else 1e-3

    def places(self, rng: random.Random) -> Iterable[Mapping[Expr, Expr]]:
        x, y = (self.point.scope.symbols.coordinates[name] for name in "xy")
        return [{x: Rational(z.real), y: Rational(z.imag)} for z in rng.choices(self.inside, k=2)]

    # ---- normal stress

    @cached_property
    def radius(self) -> float | None:
        """Of the centroid, if the bar is curved."""
        inner = self.model.inner_radius
        if inner is None:
            return None
        scope = self.point.scope
        entries = {entry.key: entry.expr for entry in scope.entries}
        if "centroid_radius" in entries:
            return self.point(scope.plain(entries["centroid_radius"]))
        return self.point(inner) + self.reach(-1j)

    def _fields(self, z: Any) -> Array:
        """Plane sections stay plane, and a fibre's strain is its stretch over its length."""
        z = np.asarray(z) / self.reach(1j)
        length = 1 + z.imag * self.reach(1j) / self.radius if self.radius else 1
        return np.array([np.ones(z.shape), z.real, z.imag]) / length

    def _bearing(self, force: float, at: complex, couple: Array | None = None) -> Array:
        """The sizes of the fields that balance a force along z, and a couple."""
        moment = np.cross([at.real, at.imag, 0], [0, 0, force]) + (0 if couple is None else couple)
        z, weights = self.inside, self.outline.weights
        resultants = (np.array([np.ones(z.shape), z.imag, -z.real]) * weights) @ self._fields(z).T
        return np.asarray(np.linalg.solve(resultants, [force, *moment[:2]]))

    @cached_property
    def sizes(self) -> Array:
        model, at = self.model, complex(*map(self.point, self.model.eccentricity))
        if model.load_below is not None:
            at = -1j * (self.reach(-1j) + self.point(model.load_below))
        couple = np.array([-self.load("moment"), self.load("lateral_moment"), 0])
        return self._bearing(self.load("axial_force"), at, couple)

    def sigma(self, z: Any) -> Any:
        return np.tensordot(self.sizes, self._fields(z), 1)

    def _is_normal(self, found: Found, expected: float, scanned: bool = False) -> Finding:
        tolerance = max(self.exactness, 2e-5 if scanned else 0)
        scale = abs(self.sigma(self.edge)).max()
        return found.equals(expected, "by equilibrium over the outline", tolerance, scale)

    def _named(self, word: str) -> complex:
        if word in _TOWARD:
            return _TOWARD[word] * self.reach(_TOWARD[word])
        if self.is_round and not self.radius:  # up or down the slope; with none, at the top
            slope = complex(*self.sizes[1:]) * (1 if word == "tension" else -1)
            is_level = abs(slope) <= 1e-12 * abs(self.sizes[0])
            return self.reach(1j) * (1j if is_level else slope / abs(slope))
        stress = self.sigma(self.edge)
        return complex(self.edge[stress.argmax() if word == "tension" else stress.argmin()])

    def normal_stress(self, found: Found, x: float, y: float) -> Finding:
        return self._is_normal(found, self.sigma(complex(x, y)))

    def fibre_stress(self, found: Found, word: str) -> Finding:
        place = _word(word)
        return self._is_normal(found, self.sigma(self._named(place)), place not in _TOWARD)

    def max_normal_stress(self, found: Found) -> Finding:
        return self.fibre_stress(found, "tension")

    def min_normal_stress(self, found: Found) -> Finding:
        return self.fibre_stress(found, "compression")

    @property
    def mean(self) -> float:
        return self.load("axial_force") / self.outline.area

    def direct_stress(self, found: Found) -> Finding:
        return self._is_normal(found, self.mean)

    def max_bending_stress(self, found: Found) -> Finding:
        return self._is_normal(found, abs(self.sigma(self.edge) - self.mean).max(), scanned=True)

    def neutral_axis(self, found: Found, x: float = 0) -> Finding:
        z = complex(x, found.value)
        scale = abs(self.sizes) @ abs(self._fields(z)) + abs(self.sigma(self.edge)).max()
        return agree("the stress is zero there", self.sigma(z), 0, self.exactness, scale)

    def neutral_axis_angle(self, found: Found) -> Finding:
        step = np.exp(1j * found.value) * self.reach(1j)
        ends, scale = self.sigma([0, step]), abs(self.sigma(self.edge)).max()
        return agree("the stress is constant that way", ends[0], ends[1], self.exactness, scale)

    def kern_radius(self, found: Found, angle: float) -> Finding:
        stress = self._bearing(1, found.value * np.exp(1j * angle)) @ self._fields(self.edge)
        how = "a force there just unloads one fibre"
        return agree(how, stress.min(), 0, max(self.exactness, 2e-5), stress.max())

    def kern(self, found: Found, side: str) -> Finding:
        return self.kern_radius(found, float(np.angle(_TOWARD[_word(side)])))

    def centroid_radius(self, found: Found) -> Finding:
        return found.equals(self.radius or 0, "by quadrature over the outline", 1e-7)

    @property
    def _shift(self) -> float:
        constant, _, slope = self._bearing(0, 0, np.array([1.0, 0, 0]))
        return float(constant / slope * self.reach(1j))

    def neutral_radius(self, found: Found) -> Finding:
        return found.equals((self.radius or 0) - self._shift, "a couple leaves it unstressed", 1e-7)

    def neutral_offset(self, found: Found) -> Finding:
        return found.equals(
            self._shift, "a couple leaves it unstressed", 1e-6, self.reach(1j) / 1e6
        )

    # ---- shear stress

    @cached_property
    def is_round(self) -> bool:
        loops = [np.hypot(*(loop - self.outline.centroid).T) for loop in self.outline.boundary]
        return bool(self.model.shape.loops) and all(np.ptp(r) < 1e-9 * r[0] for r in loops)

    @cached_property
    def force(self) -> complex:
        return complex(self.load("lateral_shear"), self.load("shear_force"))

    @cached_property
    def twisted(self) -> tuple[float, float]:
        """The greatest stress of the torque, and how well that is known."""
        if not self.load("torque"):
            return 0, 0
        found = twisting(self.model.shape, self.point, self.model.thin)
        stress = abs(self.load("torque")) * found.stress_per_torque
        return stress, stress * found.peak_tolerance

    def _twisted_at(self, z: complex) -> complex:
        """Along the contours of the stress function."""
        solid, z = Solid.of(self.outline), z + complex(*self.outline.centroid)
        mesh = solid.fine
        gaps = distances(z, mesh.starts, mesh.ends)
        k = gaps.argmin()
        if gaps[k] < mesh.thickness / 100:
            way = np.repeat(np.sign(mesh.areas), [len(ring) for ring in mesh.rings])[k]
            stress = way * mesh.stresses[k] * (mesh.ends - mesh.starts)[k] / mesh.lengths[k]
        else:
            ways = np.array([1, 1j, -1, -1j])
            stress = -1j * (mesh.phi(z + ways * gaps[k] / 2) @ ways) / gaps[k]
        return complex(self.load("torque") * stress / solid.twisting.constant)

    @cached_property
    def _cuts(self) -> dict[complex, Outline]:
        """For the direction of each shear force, the outline turned so that it points up."""
        found: dict[complex, Outline] = {1j: self.outline} if self.force.imag else {}
        if self.force.real:
            found[1] = Outline(self.model.shape.placed(pi / 2), self.point)
        return {} if self.model.uniform_shear else found

    def _per_force(self, outline: Outline, height: Any) -> Any:
        """The flow across a cut over its width; at a step, the lesser width."""
        y, hair = np.asarray(height) + outline.centroid[1], 1e-10 * np.ptp(outline.levels)
        width = np.minimum(outline.width(y - hair), outline.width(y + hair))
        return outline.first_moment(y) / np.where(width > 0, width, np.inf) / outline.I_x

    def transverse(self, z: Any) -> Any:
        if not self._cuts:
            return np.full(z.shape, self.force / self.outline.area)
        if self.is_round:  # cuts along the radius, and square to it
            outward = np.exp(1j * np.angle(z))
            local, (radii, back) = self.force / outward, np.unique(abs(z), return_inverse=True)
            radial = self._per_force(self.outline, radii)[back] * local.real
            return outward * (radial + 1j * self._per_force(self.outline, 0) * local.imag)
        found = np.zeros(z.shape, complex)
        for way, outline in self._cuts.items():
            heights, back = np.unique((z / way).real, return_inverse=True)
            found += way * (self.force / way).real * self._per_force(outline, heights)[back]
        return found

    def tau(self, z: Any) -> Any:
        """Its size. Unless the section is round, the torque's peak is taken to add everywhere."""
        if not self.is_round:
            return self.twisted[0] + abs(self.transverse(z))
        polar = self.outline.I_x + self.outline.I_y
        return abs(1j * z * self.load("torque") / polar + self.transverse(z))

    @cached_property
    def scan(self) -> Any:
        """The edge; points along level cuts; and the places that a word names."""
        if self.is_round or not self._cuts:
            return self.edge
        words = ["centre"]
        a, b = abs(self.sizes[1:])
        if min(a, b) <= 1e-9 * max(a, b):
            words += _TOWARD
        found = [self.edge, np.array([self._named(word) for word in words], complex)]
        for way, outline in self._cuts.items():
            levels, shares = outline.levels, np.linspace(0, 1, 33 if len(self._cuts) > 1 else 2)
            hair = 3e-11 * np.ptp(levels)
            y = np.concatenate(
                [np.linspace(levels[0], levels[-1], 129), levels - hair, levels + hair]
            )
            left, right = outline.chords(y)
            rows, columns = np.nonzero(right > left)
            x = left[rows, columns, None] + (right - left)[rows, columns, None] * shares
            z = x + 1j * y[rows, None] - complex(*outline.centroid)
            found.append(z.ravel() * way / 1j)
        return np.concatenate(found)

    @cached_property
    def everywhere(self) -> tuple[Array, Array]:
        return self.sigma(self.scan), self.tau(self.scan)

    def stresses(self, word: str | None) -> tuple[Array, Array, float]:
        """Sigma and tau at the points that a query speaks of, and the doubt about them."""
        place, (twisted, doubt) = _word(word) if word else self.model.point, self.twisted
        if place is None:
            size = max(abs(part).max() for part in self.everywhere)
            is_smooth = self._cuts or (self.force and twisted)
            return *self.everywhere, doubt + size * (_SCAN if is_smooth else 2e-5)
        at = self._named(place) if isinstance(place, str) else complex(*map(self.point, place))
        z = np.array([at])
        if place in ("tension", "compression") and not self.is_round:
            tau = twisted + abs(self.transverse(z)) * self.model.uniform_shear
            doubt += 2e-5 * abs(self.sigma(self.edge)).max()
        elif self.is_round or self.model.thin or not twisted:
            tau = self.tau(z)
        else:
            tau, doubt = abs(self._twisted_at(at) + self.transverse(z)), doubt + 0.08 * twisted
        return self.sigma(z), tau, doubt

    def judged(
        self, found: Found, value: float, severity: Severity, how: str, place: str | None
    ) -> Finding:
        def worst(sigma: Array, tau: Array) -> float:
            tensors = np.multiply.outer(sigma, TENSION) + np.multiply.outer(tau, PURE_SHEAR)
            return float(severity(tensors).max())

        sigma, tau, doubt = self.stresses(place)
        expected, scale = worst(sigma, tau), abs(self.sigma(self.edge)).max() + tau.max()
        steepness = max(1, worst(np.array([1, -1, 0]), np.array([0, 0, 1])))
        room = steepness * (doubt + self.exactness * scale + 1e-6 * self._mean_shear)
        if abs(value - expected) <= room:
            return check(how, True)
        if found.answer.notes and len(sigma) > 1:  # it does not claim to be for the worst point
            ends = np.array([sigma.min(), sigma.max()])
            low, high = worst(ends, 0 * ends), worst(ends, np.full(2, tau.max()))
            return check("it lies within the section's bounds", low - room <= value <= high + room)
        return agree(how, value, expected)

    @property
    def _mean_shear(self) -> float:
        return abs(self.force) / self.outline.area

    def shear_stress(self, found: Found, place: str | None = None) -> Finding:
        return self.judged(found, found.value, lambda s: s[..., 0, 1], "by cuts and twist", place)

    def max_torsion_stress(self, found: Found) -> Finding:
        stress, doubt = self.twisted
        return found.equals(stress, "by a second route in torsion", doubt / stress if stress else 0)

    def max_transverse_shear_stress(self, found: Found) -> Finding:
        stress = self.transverse(np.append(self.scan, 0))
        expected = np.hypot(abs(stress.real).max(), abs(stress.imag).max())
        if self.is_round:
            expected = abs(stress).max()
        return found.equals(expected, "by cuts across the outline", _SCAN)

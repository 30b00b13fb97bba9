"""The second routes for springs, impacts and two masses: tables, work done, and eigenvectors."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from sympy import Expr

from symmech.core.quantity import Answer
from symmech.springs.curves import Curve
from symmech.springs.model import ImpactModel, TwoMassModel
from symmech.springs.structures import Structure
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Array, Point
from symmech.verification.returned import result_findings
from symmech.verification.route import Found, Route

_CURVE = "from the curve of force against deflection"
_WORK = "by the work that stops the mass"


class _NetworkRoute(Route):
    def __init__(self, point: Point, answer: Callable[..., Answer], model: Any) -> None:
        super().__init__(point, answer)
        self.model, self.curve = model, Curve(model.element, point)
        self.tolerance = 1e-4 if self.curve.rate is None else 1e-7

    def _equals(self, found: Found, expected: float, how: str, scale: float = 0) -> Finding:
        return found.equals(expected, how, self.tolerance, scale)

    def laws(self) -> Iterator[Finding]:
        """A structure's rate is tested by the route of its own kind."""
        for spring, _, _ in self.curve.springs(0, 0):
            if isinstance(structure := spring.element, Structure):
                for finding in result_findings(structure.solution, []):
                    yield finding.about(structure.key)


class SpringsRoute(_NetworkRoute):
    @cached_property
    def _loaded(self) -> tuple[float, float]:
        load = self.point(self.model.load)
        return load, float(self.curve.deflection(load))

    def spring_rate(self, found: Found, y: float | None = None) -> Finding:
        if self.curve.rate is not None:
            return self._equals(found, self.curve.rate, "by the movement under a unit load")
        y = self._loaded[1] if y is None else y
        near = np.array([0, 1e-9, 1e-8]) if y == 0 else y * (1 + 3e-3 * np.arange(-2, 3))
        slopes = np.diff(self.curve.force(near)) / np.diff(near)
        if y == 0 and not math.isclose(*slopes, rel_tol=1e-2):  # it starts level, or upright
            return check(_CURVE, found.value == (0 if slopes[0] < slopes[1] else math.inf))
        margin = 1e-3 * abs(slopes).max()
        return check(_CURVE, slopes.min() - margin <= found.value <= slopes.max() + margin)

    def load_at(self, found: Found, y: float) -> Finding:
        return self._equals(found, self.curve.force(y), _CURVE, 1e-6 * self.curve.force(y * 1.01))

    def deflection(self, found: Found, n: int | None = None) -> Finding:
        whole = self._loaded[1]
        own = whole if n is None else list(self.curve.springs(*self._loaded))[n - 1][2]
        return self._equals(found, own, _CURVE, 1e-6 * whole)

    def force(self, found: Found, n: int) -> Finding:
        _, force, _ = list(self.curve.springs(*self._loaded))[n - 1]
        return self._equals(found, force, _CURVE, 1e-6 * self._loaded[0])

    def share(self, found: Found, n: int) -> Finding:
        load = self._loaded[0] or 1
        _, force, _ = list(self.curve.springs(load, self.curve.deflection(load)))[n - 1]
        return self._equals(found, force / load, _CURVE, 1e-6)

    def strain_energy(self, found: Found) -> Finding:
        return self._equals(found, self.curve.work(self._loaded[1])[1][-1], "as the work done")


class ImpactRoute(_NetworkRoute):
    def __init__(self, point: Point, answer: Callable[..., Answer], model: ImpactModel) -> None:
        super().__init__(point, answer, model)
        self.g, self.height = point(model.g), point(model.height)
        self.mass = point(model.given) / (1 if model.by_mass else self.g)
        self.weight = self.mass * self.g
        speed = 0 if model.velocity is None else point(model.velocity)
        self.kinetic = self.weight * self.height + self.mass * speed**2 / 2
        self.speed = math.sqrt(2 * self.kinetic / self.mass)

    @cached_property
    def _peak(self) -> tuple[float, float]:
        """The force and deflection at which the spring has first taken all the energy."""
        curve = self.curve
        if curve.rate is not None:
            stop = np.roots([curve.rate / 2, -self.weight, -self.kinetic]).real.max()
        else:
            low, stop = 0, 4 * curve.table[0][-1]
            for _ in range(3):  # each scan looks closer
                y, work = curve.work(stop, low)
                k = int((work > self.weight * y + self.kinetic).argmax())
                low, stop = y[k - 1], y[min(k + 1, len(y) - 1)] if k else math.nan
        return float(curve.force(stop)), float(stop)

    def spring_rate(self, found: Found) -> Finding:
        return self._equals(found, self.curve.force(1.0), "by the force for a unit movement")

    def static_deflection(self, found: Found) -> Finding:
        return self._equals(found, self.curve.deflection(self.weight), _CURVE)

    def max_deflection(self, found: Found) -> Finding:
        return self._equals(found, self._peak[1], _WORK)

    def max_force(self, found: Found) -> Finding:
        return self._equals(found, self._peak[0], _WORK)

    def impact_factor(self, found: Found) -> Finding:
        return self._equals(found, self._peak[0] / self.weight, _WORK)

    def force(self, found: Found, n: int) -> Finding:
        _, force, _ = list(self.curve.springs(*self._peak))[n - 1]
        return self._equals(found, force, _WORK, 1e-6 * self._peak[0])

    def max_stress(self, found: Found) -> Iterator[Finding]:
        """The structure's own route tests its stress under a unit load. Energy tests the load."""
        for spring, force, _ in self.curve.springs(*self._peak):
            if isinstance(structure := spring.element, Structure):
                load = force * (1 if structure.arm is None else self.point(structure.arm))
                yield self._equals(found, load * abs(self.point(structure.unit_stress.expr)), _WORK)
                energy = self.point(structure.probed.answer("strain_energy").expr)
                rate = self.point(structure.answer.expr)
                yield agree(
                    "the unit load stores the energy of its rate", 2 * rate * energy, 1, 1e-6
                )
                yield from result_findings(structure.probed, [])

    # ---- on a linear spring, where the motion about rest is the real part of a turning phasor

    @cached_property
    def _omega(self) -> float:
        return 1 / math.sqrt(self.curve.deflection(self.mass))

    @cached_property
    def _phasor(self) -> complex:
        return -complex(self.curve.deflection(self.weight), self.speed / self._omega)

    def natural_frequency(self, found: Found) -> Finding:
        return self._equals(found, self._omega, "by the deflection under unit acceleration")

    def amplitude(self, found: Found) -> Finding:
        return self._equals(found, self._peak[1] - self.curve.deflection(self.weight), _WORK)

    def phase(self, found: Found) -> Finding:
        return self._equals(found, abs(cmath.phase(self._phasor)), "by the phasor")

    def time_to_peak(self, found: Found) -> Finding:
        return self._equals(found, abs(cmath.phase(self._phasor)) / self._omega, "by the phasor")

    def contact_speed(self, found: Found) -> Finding:
        return self._equals(found, self.speed, "by the energy at contact")

    def fall(self, found: Found, t: float) -> Finding:
        kinetic = self.mass * (self.g * t) ** 2 / 2
        return agree(
            "the weight's work is its energy of motion", self.weight * found.value, kinetic
        )

    def displacement(self, found: Found, t: float) -> Finding:
        moved = (self._phasor * cmath.exp(1j * self._omega * t) - self._phasor).real
        return self._equals(found, self.height + moved, "by the phasor", self._peak[1])


class TwoMassRoute(Route):
    _SHORTENING = np.array([[1, -1], [0, 1]])  # of each spring, as each mass moves

    def __init__(self, point: Point, answer: Callable[..., Answer], model: TwoMassModel) -> None:
        super().__init__(point, answer)
        self.model = model
        self.masses, self.rates, self.speeds = map(
            self._numbers, (model.masses, model.rates, model.speeds)
        )
        self.stiffness = self._SHORTENING.T * self.rates @ self._SHORTENING
        # Singular values keep the lower frequency accurate, however far apart the two are.
        weighted = np.sqrt(self.rates)[:, None] * self._SHORTENING / np.sqrt(self.masses)
        _, frequencies, vectors = np.linalg.svd(weighted)
        self.frequencies, self.modes = frequencies[::-1], vectors[::-1] / np.sqrt(self.masses)

    def _numbers(self, values: list[Expr]) -> Array:
        return np.array([self.point(value) for value in values])

    def equation_of_motion(self, found: Found, n: int) -> Finding:
        inertia = self.masses * self._numbers(self.model.accelerations)
        terms = [inertia[n - 1], *self.stiffness[n - 1] * self._numbers(self.model.places)]
        return found.equals(sum(terms), "by the stiffness matrix", scale=max(map(abs, terms)))

    def frequency_equation(self, found: Found) -> Finding:
        squares, product = self.frequencies**2, self.masses.prod()
        own = self.point(self.model.omega) ** 2
        value, scale = product * (own - squares).prod(), product * (own + squares).prod()
        return found.equals(value, "from its roots", scale=scale)

    def natural_frequency(self, found: Found, n: int) -> Finding:
        return found.equals(self.frequencies[n - 1], "as an eigenvalue")

    def mode_ratio(self, found: Found, n: int) -> Finding:
        first, second = self.modes[n - 1]
        return found.equals(second / first, "from the eigenvector", 1e-6, 1e-6)

    def displacement(self, found: Found, n: int, t: float) -> Finding:
        return self._history(found, np.eye(2)[n - 1], t)

    def force(self, found: Found, n: int, t: float) -> Finding:
        return self._history(found, self.rates[n - 1] * self._SHORTENING[n - 1], t)

    def _history(self, found: Found, of_places: Array, t: float) -> Finding:
        """The modes are orthogonal, so each takes its own share of the momentum."""
        sizes = (
            self.modes @ (self.masses * self.speeds) / self.frequencies * (self.modes @ of_places)
        )
        value = sizes @ np.sin(self.frequencies * t)
        return found.equals(value, "by orthogonal modes", 1e-6, abs(sizes).sum())

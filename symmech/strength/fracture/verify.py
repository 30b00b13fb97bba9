"""K by summing pairs of forces along the crack, and the tip's field from Williams' Airy function:

    phi = r^(3/2) f(theta),    f = sum of c cos(k theta) for k = 1/2 and 3/2

Each critical value is put back into K = K_c, and the plastic zone into von Mises' condition.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from sympy import I, Rational, S

from symmech.core.quantity import Answer
from symmech.core.tables import word_of
from symmech.strength.fracture.field import westergaard
from symmech.strength.fracture.model import SIZE, FractureModel
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Array, Point
from symmech.verification.route import Found, Route

_ORDERS = np.array([0.5, 1.5])
#: The faces carry no shear, so f'(pi) = 0; and sigma_y is 1 ahead of the tip, so f(0) = 4/3.
_AMPLITUDES = np.linalg.solve([_ORDERS * np.sin(_ORDERS * np.pi), [1, 1]], [0, 4 / 3])


def _wide_plate(size: Array | float) -> Array:
    """K for a unit stress. Forces P that part the faces at x give P sqrt((a+x) / (pi a (a-x)))."""
    angles = (np.arange(8) + 0.5) * np.pi / 8
    a = np.asarray(size)[..., None]
    x, dx = a * np.cos(angles), a * np.sin(angles) * np.pi / 8
    return np.sum(np.sqrt((a + x) / (a - x) / (np.pi * a)) * dx, axis=-1)


class FractureRoute(Route):
    def __init__(self, model: FractureModel, point: Point, answer: Callable[..., Answer]) -> None:
        super().__init__(point, answer)
        self.model, self.stress = model, point(model.stress)
        self.toughness, self.strength = point(model.toughness), point(model.strength)
        self.per_stress = point(model.beta) * float(_wide_plate(point(model.size)))
        self.intensity = max(self.stress, 0) * self.per_stress

    def stress_intensity(self, found: Found) -> Finding:
        return found.equals(self.intensity, "by summing forces along the crack")

    def critical_stress(self, found: Found) -> Finding:
        return agree("K is the toughness there", found.value * self.per_stress, self.toughness)

    def _usage(self, stress: float, against: str | None = None) -> float:
        """The share of a limit that this stress takes up; by default, of the nearer one."""
        shares = {
            "fracture": max(stress, 0) * self.per_stress / self.toughness,
            "yield": abs(stress) / self.strength,
        }
        return shares[word_of(against, "limit", shares)] if against else max(shares.values())

    def failure_stress(self, found: Found) -> Finding:
        return agree("it just reaches the nearer limit", self._usage(max(found.value, 0)), 1)

    def safety_factor(self, found: Found, against: str | None = None) -> Finding:
        if not self._usage(self.stress, against):
            return found.equals(math.inf, "nothing acts toward the limit")
        what = "the stress times it just reaches the limit"
        return agree(what, self._usage(max(found.value, 0) * self.stress, against), 1)

    def _breaks_at(self, found: Found, stress: float) -> Iterator[Finding]:
        if stress <= 0:
            yield found.equals(math.inf, "the crack is closed")
            return
        # The last two sizes lie just either side of it, since K may rise very steeply there.
        assert self.model.growing_beta is not None  # or there would be no answer
        sizes = found.value * np.array([*np.linspace(0.01, 0.99, 50), 1 - 1e-9, 1 + 1e-9])
        beta = self.point.over(self.model.growing_beta, {SIZE: sizes})
        holds = beta * stress * _wide_plate(sizes) < self.toughness
        yield check("K passes the toughness there", holds[-2] and not holds[-1])
        yield check("no smaller crack runs", holds[:-1].all())

    def critical_crack_size(self, found: Found) -> Iterator[Finding]:
        return self._breaks_at(found, self.stress)

    def transition_crack_size(self, found: Found) -> Iterator[Finding]:
        return self._breaks_at(found, self.strength)

    # ---- near the tip

    def _tensor(self, r: float, theta: float) -> Array:
        waves = _AMPLITUDES * np.cos(_ORDERS * theta)
        radial, hoop = waves @ (1.5 - _ORDERS**2), 0.75 * waves.sum()
        shear = 0.5 * (_AMPLITUDES * _ORDERS) @ np.sin(_ORDERS * theta)
        through = self.point(self.model.constraint) * (radial + hoop)
        polar = np.array([[radial, shear, 0], [shear, hoop, 0], [0, 0, through]])
        c, s = math.cos(theta), math.sin(theta)
        turn = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
        return self.intensity / math.sqrt(math.tau * r) * turn @ polar @ turn.T

    def _component(self, found: Found, row: int, column: int, *place: float | None) -> Finding:
        r, theta = (
            found.point(own) if given is None else given
            for given, own in zip((*place, None, None), self.model.polar, strict=False)
        )
        how, scale = "from Airy's function", self._tensor(r, 0)[1, 1]
        return found.equals(self._tensor(r, theta)[row, column], how, scale=scale)

    def sigma_x(self, found: Found, *place: float | None) -> Finding:
        return self._component(found, 0, 0, *place)

    def sigma_y(self, found: Found, *place: float | None) -> Finding:
        return self._component(found, 1, 1, *place)

    def sigma_z(self, found: Found, *place: float | None) -> Finding:
        return self._component(found, 2, 2, *place)

    def tau_xy(self, found: Found, *place: float | None) -> Finding:
        return self._component(found, 0, 1, *place)

    def plastic_zone(self, found: Found, theta: float = 0) -> Finding:
        """The squared stresses fall as 1 / r, so those at unit distance give the radius."""
        principal = np.linalg.eigvalsh(self._tensor(1, theta)) / self.strength
        reach = np.sum((principal - np.roll(principal, 1)) ** 2) / 2
        scale = (self._tensor(1, 0)[1, 1] / self.strength) ** 2
        return found.equals(reach, "the von Mises stress is the yield strength there", scale=scale)

    def laws(self) -> Iterator[Finding]:
        """Westergaard's function is quoted. Any analytic one gives a field in equilibrium."""
        face = complex(westergaard(S.One, S.One, Rational(-3, 7)))
        far = complex(westergaard(S.One, S.One, 10**6 * (1 + I)))
        yield check("Westergaard's function leaves the faces free", abs(face.real) < 1e-12)
        yield check("Westergaard's function tends to the remote stress", abs(far - 1) < 1e-9)
        model = self.model
        if model.growing_beta is not None:
            grown = self.point(model.growing_beta.xreplace({SIZE: model.size}))
            yield agree(
                "beta follows the crack from its given value", grown, self.point(model.beta)
            )

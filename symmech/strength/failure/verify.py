"""Each theory of failure written another way: on the whole tensor, and through Hooke's law."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from symmech.core.problem import model_of
from symmech.core.quantity import Answer
from symmech.core.tables import plain_word
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.verification.findings import Finding
from symmech.verification.points import Array, Point
from symmech.verification.route import Found, Route

Severity = Callable[[Array], Array]  # of a stack of tensors
TENSION = np.diag([1.0, 0, 0])
PURE_SHEAR = np.array([[0, 1.0, 0], [1, 0, 0], [0, 0, 0]])


def mean_part(tensor: Array) -> Array:
    return np.asarray(np.einsum("...ii,jk->...jk", tensor, np.eye(3)) / 3)


def greatest_shear(stress: Array) -> Array:
    return np.asarray(np.ptp(np.linalg.eigvalsh(stress), axis=-1) / 2)


def octahedral_shear(stress: Array) -> Array:
    return np.asarray(np.linalg.eigvalsh(stress).std(axis=-1))


class FailureRoute(Route, ABC):
    def __init__(self, point: Point, answer: Callable[..., Answer], problem: MaterialProblem):
        super().__init__(point, answer)
        self.problem = problem
        self.material: Material = model_of(problem).material
        self.tensile, self.compressive = map(
            point, (self.material.tensile, self.material.compressive)
        )
        self.nu, self.E = point(self.material.nu), point(self.material.E)

    @abstractmethod
    def judged(
        self, found: Found, value: float, severity: Severity, how: str, place: str | None
    ) -> Finding:
        """Whether the value, a stress, is the greatest severity that there is at the place."""

    def strain(self, stress: Array) -> Array:
        return ((1 + self.nu) * stress - 3 * self.nu * mean_part(stress)) / self.E

    def energy(self, stress: Array) -> Array:
        return np.asarray((stress * self.strain(stress)).sum(axis=(-2, -1)) / 2).clip(0)

    def limited(self, theory: str, stress: Array) -> Array:
        """The quantity that a theory limits, on the side of tension."""
        roots = np.linalg.eigvalsh(stress)
        if theory == "coulomb_mohr":  # how far the largest circle reaches toward the envelope
            both = self.compressive + self.tensile
            slope = (self.compressive - self.tensile) / both
            reach = greatest_shear(stress) + slope * (roots[..., 0] + roots[..., 2]) / 2
            return np.asarray(reach * both / (self.tensile * self.compressive))
        quantities: dict[str, Severity] = {
            "rankine": lambda _: roots[..., 2],
            "modified_mohr": lambda _: roots[..., 2] / self.tensile,
            "tresca": greatest_shear,
            "octahedral": octahedral_shear,
            "von_mises": lambda s: self.energy(s - mean_part(s)),
            "haigh": self.energy,
            "saint_venant": lambda s: np.linalg.eigvalsh(self.strain(s))[..., 2],
        }
        return quantities[theory](stress)

    def equivalent(self, theory: str, stress: Array) -> Array:
        found = self.limited(theory, stress) / self.limited(theory, TENSION)
        ratio = self.tensile / self.compressive
        if theory in ("von_mises", "haigh"):
            return np.sqrt(found)
        if theory in ("rankine", "saint_venant"):
            crushing = self.limited(theory, -stress) / self.limited(theory, TENSION)
            found = np.maximum(found, ratio * crushing)
        if theory == "modified_mohr":  # the circles of pure shear and of compression both touch
            centre = np.linalg.eigvalsh(stress)[..., ::2].mean(axis=-1)
            found = np.maximum(found, greatest_shear(stress) + (1 - 2 * ratio) * centre)
        return found.clip(0)

    def chosen(self, word: str | None) -> str:
        if word is not None:
            return plain_word(word)
        cautious = self.material.conservative
        assert self.material.fracture_strain is not None  # or the query was refused
        if self.point(self.material.fracture_strain) < 0.05:
            return "coulomb_mohr" if cautious else "modified_mohr"
        if self.tensile != self.compressive:
            return "coulomb_mohr"
        return "tresca" if cautious else "von_mises"

    def principal(self, found: Found, n: int, place: str | None = None) -> Finding:
        side = -1 if n == 3 else 1

        def severity(stress: Array) -> Array:
            return side * np.linalg.eigvalsh(stress)[..., 3 - n]

        return self.judged(found, side * found.value, severity, "it is an eigenvalue", place)

    def max_shear_stress(self, found: Found, place: str | None = None) -> Finding:
        return self.judged(found, found.value, greatest_shear, "by the eigenvalues", place)

    def von_mises_stress(self, found: Found, place: str | None = None) -> Finding:
        return self.equivalent_stress(found, "von_mises", place)

    def equivalent_stress(
        self, found: Found, theory: str | None = None, place: str | None = None
    ) -> Finding:
        severity = partial(self.equivalent, self.chosen(theory))
        return self.judged(found, found.value, severity, "that tension is as severe", place)

    def safety_factor(
        self, found: Found, theory: str | None = None, place: str | None = None
    ) -> Finding:
        severity = partial(self.equivalent, self.chosen(theory))
        how = "that many times the stress brings failure"
        return self.judged(found, self._borne(found), severity, how, place)

    def _borne(self, found: Found) -> float:
        return self.tensile / found.value if found.value else np.inf

    def least_safety_factor(self, found: Found) -> Finding:
        nu = self.point.scope.expanded(self.material.nu)
        elastic = self.problem.nu is not None or nu.free_symbols <= set(self.point.scope.values)
        if self.material.even:
            theories = ["rankine", "tresca", "von_mises", *(["haigh"] if elastic else [])]
        else:
            theories = ["rankine", "coulomb_mohr", "modified_mohr"]
        theories += ["saint_venant"] if elastic else []

        def severity(stress: Array) -> Array:
            return np.asarray(np.max([self.equivalent(t, stress) for t in theories], axis=0))

        how = "that many times the stress brings the first failure"
        return self.judged(found, self._borne(found), severity, how, None)

    def shear_strength(self, found: Found, theory: str | None = None) -> Finding:
        severity = float(self.equivalent(self.chosen(theory), PURE_SHEAR))
        return found.equals(self.tensile / severity, "that pure shear brings failure")

    def limiting_value(self, found: Found, theory: str) -> Finding:
        limit = self.limited(self.chosen(theory), self.tensile * TENSION)
        return found.equals(float(limit), "by the tensor of the tension test")

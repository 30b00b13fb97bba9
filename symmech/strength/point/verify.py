"""The stress at a point by matrices: eigenvalues, turned axes and the strain tensor."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from symmech.core.problem import model_of
from symmech.strength.failure.verify import FailureRoute, Severity, mean_part, octahedral_shear
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Array
from symmech.verification.route import Found


class StressRoute(FailureRoute):
    @cached_property
    def stress(self) -> Array:
        found = np.zeros((3, 3))
        for key, value in model_of(self.problem).components.items():
            axes = ["xyz".index(axis) for axis in key.split("_")[1]]
            found[axes[0], axes[-1]] = found[axes[-1], axes[0]] = self.point(value)
        return found

    @property
    def size(self) -> float:
        return float(abs(self.stress).max())

    def _is(self, found: Found, expected: Array | float, how: str) -> Finding:
        return found.equals(float(expected), how, 1e-10, self.size)

    def judged(
        self, found: Found, value: float, severity: Severity, how: str, place: str | None
    ) -> Finding:
        # The root of an energy that is nearly zero has only half the digits.
        return agree(how, value, float(severity(self.stress)), 1e-7, self.size)

    @cached_property
    def plane(self) -> Array:
        """The tensor's part in xy, unless the only shear stress that was given is in another."""
        given = model_of(self.problem).components
        sheared = [
            p for p in ("xy", "yz", "zx") if self.point.scope.field(given[f"tau_{p}"]).expr != 0
        ]
        axes = ["xyz".index(axis) for axis in (sheared[0] if len(sheared) == 1 else "xy")]
        return self.stress[np.ix_(axes, axes)]

    def turned(self, angle: float) -> Array:
        axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        return np.asarray(axes @ self.plane @ axes.T)

    def in_plane_principal(self, found: Found, n: int) -> Finding:
        return self._is(found, np.linalg.eigvalsh(self.plane)[-n], "it is an eigenvalue")

    @property
    def radius(self) -> float:
        return float(np.ptp(np.linalg.eigvalsh(self.plane)) / 2)

    def max_in_plane_shear_stress(self, found: Found) -> Finding:
        return self._is(found, self.radius, "by the eigenvalues")

    def principal_angle(self, found: Found) -> Iterator[Finding]:
        (first, _), (_, second) = turned = self.turned(found.value)
        yield agree("that face has no shear", turned[0, 1], 0, scale=self.size)
        yield agree("it has the greater stress", first, max(first, second), scale=self.size)
        yield check("it is within a right angle", abs(found.value) <= np.pi / 2 + 1e-12)

    def max_shear_angle(self, found: Found) -> Finding:
        shear = self.turned(found.value)[0, 1]
        return agree("that face has the greatest shear", shear, self.radius, scale=self.size)

    def principal_direction(self, found: Found, n: int, axis: str) -> Iterator[Finding]:
        vector = np.array(
            [
                found.value if a == axis else self.point(self.returned("principal_direction", n, a))
                for a in "xyz"
            ]
        )
        miss = self.stress @ vector - np.linalg.eigvalsh(self.stress)[-n] * vector
        yield agree("it belongs to an eigenvector", abs(miss).max(), 0, scale=self.size)
        yield agree("that is a unit vector", float(vector @ vector), 1)

    def normal_stress(self, found: Found, angle: float) -> Finding:
        return self._is(found, self.turned(angle)[0, 0], "by turning the tensor")

    def shear_stress(self, found: Found, angle: float) -> Finding:
        return self._is(found, self.turned(angle)[0, 1], "by turning the tensor")

    def _on_plane(self, normal: tuple[float, ...]) -> Array:
        """The tensor's first row, in axes of which the first lies along the normal."""
        axes = np.linalg.svd([normal])[2]
        return np.asarray(axes[0] @ self.stress @ axes.T)

    def plane_normal_stress(self, found: Found, *normal: float) -> Finding:
        return self._is(found, self._on_plane(normal)[0], "by turning the tensor")

    def plane_shear_stress(self, found: Found, *normal: float) -> Finding:
        return self._is(found, np.hypot(*self._on_plane(normal)[1:]), "by turning the tensor")

    def invariant(self, found: Found, n: int) -> Finding:
        expected = np.poly(np.linalg.eigvalsh(-self.stress))[n]
        return found.equals(expected, "by the characteristic polynomial", 1e-10, self.size**n)

    def octahedral_normal_stress(self, found: Found) -> Finding:
        return self._is(found, np.linalg.eigvalsh(self.stress).mean(), "by the eigenvalues")

    def octahedral_shear_stress(self, found: Found) -> Finding:
        return self._is(found, octahedral_shear(self.stress), "by the eigenvalues")

    def principal_strain(self, found: Found, n: int) -> Finding:
        expected = np.linalg.eigvalsh(self.strain(self.stress))[-n]
        return found.equals(expected, "by the strain tensor", 1e-10, self.size / self.E)

    def _stores(self, found: Found, stress: Array) -> Finding:
        how = "it is the work of the stress on its strain"
        return found.equals(float(self.energy(stress)), how, 1e-10, self.size**2 / self.E)

    def strain_energy_density(self, found: Found) -> Finding:
        return self._stores(found, self.stress)

    def volumetric_energy_density(self, found: Found) -> Finding:
        return self._stores(found, mean_part(self.stress))

    def distortion_energy_density(self, found: Found) -> Finding:
        return self._stores(found, self.stress - mean_part(self.stress))

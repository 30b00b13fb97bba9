"""The stress at a point, as the user describes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.notation import dimensions as dim
from symmech.strength.failure.material import MaterialProblem, read_material
from symmech.strength.point.solution import PointModel, StressAnalysis
from symmech.strength.stress_state import COMPONENTS


@dataclass(frozen=True, kw_only=True)
class Stress(MaterialProblem):
    """Six components of stress, tension positive, and the material that bears them.

    >>> from symmech import Stress
    >>> Stress(sigma_x="sigma", tau_xy="tau").solve().safety_factor("von_mises")
    S_y/sqrt(sigma**2 + 3*tau**2)
    """

    kind: ClassVar[str] = "stress"
    _analysis: ClassVar[type[Analysis]] = StressAnalysis

    sigma_x: Value = 0
    sigma_y: Value = 0
    sigma_z: Value = 0
    tau_xy: Value = 0
    tau_yz: Value = 0
    tau_zx: Value = 0

    def _read(self, scope: Scope) -> PointModel:
        components = {
            key: scope.read(getattr(self, key), dim.STRESS, key, varying=True, role="load")
            for key in COMPONENTS
        }
        return PointModel(components, read_material(self, scope))

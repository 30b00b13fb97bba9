"""A fatigue problem once it is read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symmech.strength.fatigue.loads import MODES, Load
from symmech.strength.fatigue.material import Material
from symmech.strength.fatigue.notches import Notch

if TYPE_CHECKING:
    from symmech.sections.shape import Shape

#: The static theories that may join normal and shear stress, as a sentence names them.
THEORY_NAMES = {
    "tresca": "maximum shear stress theory",
    "von_mises": "distortion energy theory",
    "rankine": "maximum normal stress theory",
}


@dataclass(frozen=True)
class FatigueModel:
    loads: Mapping[str, Load]  # by mode
    shape: Shape | None
    notch: Notch | None
    material: Material
    fibre: str | None
    theory: str
    notch_on_mean: str

    def suffix(self, mode: str) -> str:
        """Tells axial from bending labels, where there are both."""
        if self.loads and not {"axial", "bending"} <= self.loads.keys():
            return ""
        return {"axial": "_ax", "bending": "_b"}.get(mode, "")

    @property
    def notched_modes(self) -> list[str]:
        """The modes of loading for which the notch has a Kt."""
        return [mode for mode in MODES if self.notch and self.notch.covers(mode)]

"""The part's endurance limits and static strengths, in tension and in shear.

    S_e = k_sur k_sz ... S_e'

Khurmi and Gupta, A Textbook of Machine Design, chapter 6.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import prod

from sympy import S

from symmech.core.formula import Formula
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.strength.failure.theories import THEORIES
from symmech.strength.fatigue.loads import WHEN
from symmech.strength.fatigue.material import FACTORS
from symmech.strength.fatigue.model import THEORY_NAMES, FatigueModel

_STATIC = {"ultimate": ("S_ut", "tau_u"), "yield": ("S_y", "tau_y")}


@dataclass(frozen=True)
class Strengths:
    model: FatigueModel
    sheet: Worksheet

    def static(self, name: str, shear: bool = False) -> Line:
        material, (tensile, in_shear) = self.model.material, _STATIC[name]
        if not shear:
            return self.sheet.given(tensile, material.strengths[name], dim.STRESS)
        if name in material.shear_strengths:
            return self.sheet.given(in_shear, material.shear_strengths[name], dim.STRESS)
        title = f"{name.capitalize()} strength in shear"
        return self._predicted(title, in_shear, self.static(name))

    def _predicted(self, title: str, names: str, tensile: Line) -> Line:
        theory = self.model.theory
        reason = f"The {THEORY_NAMES[theory]} predicts it from that in tension."
        in_shear = THEORIES[theory].shear_ratio * tensile
        return self.sheet.under(title, reason).name(names, in_shear, dim.STRESS)

    def data(self) -> list[Line]:
        """The strengths that the problem states."""
        material = self.model.material
        lines = [self.static(name) for name in _STATIC if name in material.stated]
        lines += [self.static(name, True) for name in _STATIC if name in material.shear_strengths]
        if material.estimate is None:
            specimen = material.strengths["endurance"]
            lines.append(self.sheet.given(self._specimen_name("S_e"), specimen, dim.STRESS))
        return lines

    @property
    def _is_corrected(self) -> bool:
        return any(value != 1 for value in self.model.material.factors.values())

    def _specimen_name(self, head: str) -> str:
        return f"{head}'" if self._is_corrected else f"{head} {head}c"

    def _corrected(self, heading: Heading, head: str, specimen: Line) -> Line:
        given = self.model.material.factors.items()
        factors = (self.sheet.given(FACTORS[key], value, dim.NUMBER) for key, value in given)
        corrected = prod(factors, start=Formula(S.One)) * specimen
        return heading.define(f"{head} {head}c", corrected, dim.STRESS, quoted=True)

    @cached_property
    def reference(self) -> Line:
        """The corrected endurance limit, before any load factor."""
        material, name = self.model.material, self._specimen_name("S_e")
        if material.estimate is None:
            reason = "The specimen's limit is corrected by each empirical factor."
            specimen = self.sheet.given(name, material.strengths["endurance"], dim.STRESS)
            return self._corrected(self.sheet.under("Endurance limit", reason), "S_e", specimen)
        metal, ratio = material.estimate
        reason = f"A quoted ratio for {metal} estimates the specimen's limit"
        reason += ", and each empirical factor corrects it." if self._is_corrected else "."
        heading = self.sheet.under("Endurance limit", reason)
        specimen = heading.define(name, ratio * self.static("ultimate"), dim.STRESS, quoted=True)
        return self._corrected(heading, "S_e", specimen)

    def endurance(self, mode: str) -> Line:
        """The corrected endurance limit for this mode of loading."""
        sheet, title = self.sheet, f"Endurance limit {WHEN[mode]}"
        load, in_shear = self.model.loads.get(mode), self.model.material.shear_strengths
        if mode == "torsion" and "endurance" in in_shear:
            reason = "The specimen's limit in shear is given, and takes each factor."
            specimen = sheet.given(self._specimen_name("tau_e"), in_shear["endurance"], dim.STRESS)
            return self._corrected(sheet.under(title, reason), "tau_e", specimen)
        tail = {"axial": "ax", "bending": "b", "torsion": "s"}[mode]
        S_e, names = self.reference, "tau_e tau_ec" if mode == "torsion" else f"S_e_{tail}"
        if load is None or load.load_factor is None:
            return self._predicted(title, names, S_e) if mode == "torsion" else S_e
        k = sheet.given(f"k_{tail}", load.load_factor, dim.NUMBER)
        reason = "An empirical factor corrects the limit for this kind of load."
        return sheet.under(title, reason).define(names, k * S_e, dim.STRESS, quoted=True)

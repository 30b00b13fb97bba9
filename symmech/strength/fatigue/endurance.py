"""The part's endurance limits and static strengths, in tension and in shear."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, Mul

from symmech.core.steps import Role, Step
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.concentration import WHEN
from symmech.strength.fatigue.criteria import THEORIES
from symmech.strength.fatigue.material import FACTORS
from symmech.strength.old_worksheet import Line, Worksheet

if TYPE_CHECKING:
    from symmech.strength.fatigue.problem import FatigueModel

_STATIC = {"ultimate": ("S_ut", "tau_u"), "yield": ("S_y", "tau_y")}


@dataclass(frozen=True)
class Strengths:
    model: FatigueModel
    sheet: Worksheet

    def _stress(self, names: str, formula: Expr, role: Role = Role.CLAIMED) -> Line:
        return self.sheet.line(names, formula, dim.STRESS, role)

    def static(self, name: str, shear: bool = False) -> Line:
        material = self.model.material
        if not shear:
            return self._stress(_STATIC[name][0], material.strengths[name])
        predicted = THEORIES[self.model.theory].shear_ratio * self.static(name).label
        return self._stress(_STATIC[name][1], material.shear_strengths.get(name, predicted))

    def data(self) -> list[Line]:
        material = self.model.material
        lines = [self.static(name) for name in _STATIC if name in material.stated]
        lines += [self.static(name, True) for name in _STATIC if name in material.shear_strengths]
        return lines + self._bending[:1] * (material.estimate is None)

    def shear_steps(self, name: str) -> list[Step]:
        if name in self.model.material.shear_strengths:
            return []
        reason = f"The {THEORIES[self.model.theory].title} predicts it from that in tension."
        lines = [self.static(name), self.static(name, True)]
        return [self.sheet.step(f"{name.capitalize()} strength in shear", reason, lines)]

    @cached_property
    def _factors(self) -> list[Line]:
        factors = self.model.material.factors.items()
        return [self.sheet.line(FACTORS[key], value, dim.NUMBER) for key, value in factors]

    def _corrected(self, head: str, specimen: Expr, role: Role = Role.CLAIMED) -> list[Line]:
        if all(factor.value == 1 for factor in self._factors):
            return [self._stress(f"{head} {head}c", specimen, role)]
        tested = self._stress(f"{head}'", specimen, role)
        product = Mul(*(factor.term for factor in self._factors)) * tested.label
        return [tested, *self._factors, self._stress(f"{head} {head}c", product, Role.QUOTED)]

    @cached_property
    def _bending(self) -> list[Line]:
        material = self.model.material
        if material.estimate:
            estimate = material.estimate[1] * self.static("ultimate").label
            return self._corrected("S_e", estimate, Role.QUOTED)
        return self._corrected("S_e", material.strengths["endurance"])

    @property
    def reference(self) -> Line:
        """The corrected limit, before any load factor."""
        return self._bending[-1]

    def _lines(self, mode: str) -> list[Line]:
        in_shear = self.model.material.shear_strengths.get("endurance")
        if mode == "torsion" and in_shear is not None:
            return self._corrected("tau_e", in_shear)
        tail = {"axial": "ax", "bending": "b", "torsion": "s"}[mode]
        names = "tau_e tau_ec" if mode == "torsion" else f"S_e_{tail}"
        given = getattr(self.model.loads.get(mode), "load_factor", None)
        if given is None:
            ratio = THEORIES[self.model.theory].shear_ratio if mode == "torsion" else 1
            return [self._stress(names, ratio * self.reference.label)]
        factor = self.sheet.line(f"k_{tail}", given, dim.NUMBER)
        return [factor, self._stress(names, factor.term * self.reference.label, Role.QUOTED)]

    def endurance(self, mode: str) -> Line:
        return self._lines(mode)[-1]

    def reference_steps(self) -> list[Step]:
        estimate, lines = self.model.material.estimate, self._bending
        reason = "The specimen's limit is corrected by each empirical factor."
        if estimate:
            reason = f"A quoted ratio for {estimate[0]} estimates the specimen's limit"
            reason += ", and each empirical factor corrects it." if len(lines) > 1 else "."
        found = self.sheet.step("Endurance limit", reason, lines)
        return [found] * bool(found.equations)

    def endurance_steps(self, mode: str) -> list[Step]:
        lines, before = self._lines(mode), self.reference_steps()
        reason = "An empirical factor corrects the limit for this kind of load."
        if mode == "torsion" and "endurance" in self.model.material.shear_strengths:
            reason, before = "The specimen's limit in shear is given, and takes each factor.", []
        elif mode == "torsion" and len(lines) == 1:
            reason = f"The {THEORIES[self.model.theory].title} predicts the limit in shear."
        found = self.sheet.step(f"Endurance limit {WHEN[mode]}", reason, lines)
        return before + [found] * bool(found.equations)

"""From one load to its nominal mean and alternating stresses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, S

from symmech.core.steps import Step, say
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.loads import KEYS, Load
from symmech.strength.old_worksheet import Line, Worksheet

if TYPE_CHECKING:
    from symmech.strength.fatigue.problem import FatigueModel

_LETTERS = {"axial": "F", "bending": "M", "torsion": "T"}
_MODULI = {"axial": "A A_n", "bending": "Z Z_n", "torsion": "Z_t"}
_TITLES = {"axial": "Axial stress", "bending": "Bending stress", "torsion": "Shear stress"}


def suffix(mode: str, model: FatigueModel) -> str:
    """Tells axial from bending labels, where there are both."""
    both = {"axial", "bending"} <= model.loads.keys() or not model.loads
    return {"axial": "_ax", "bending": "_b"}.get(mode, "") * both


@dataclass(frozen=True)
class Stresses:
    load: Load
    model: FatigueModel
    sheet: Worksheet

    @property
    def title(self) -> str:
        return _TITLES[self.load.mode]

    def name(self, word: str) -> str:
        head = "tau" if self.load.mode == "torsion" else "sigma"
        tail = suffix(self.load.mode, self.model)
        return f"{head}_{word}{tail} {head}_{word}{tail}_nom"

    @cached_property
    def _given(self) -> list[Line]:
        """The extremes, if the load came as those; then its mean and alternating parts."""
        load, size = self.load, self.load.dimension

        def line(word: str, formula: Expr) -> Line:
            names = self.name(word) if load.is_stress else f"{_LETTERS[load.mode]}_{word}"
            return self.sheet.line(names, formula, size)

        if load.extremes is None:
            return [line("m", load.mean), line("a", load.alternating)]
        high, low = line("max", load.extremes[0]), line("min", load.extremes[1])
        mean, swing = (high.label + low.label) / 2, (high.label - low.label) / 2
        return [high, low, line("m", mean), line("a", swing)]

    @cached_property
    def _modulus(self) -> Line:
        """The load that gives a unit nominal stress: an area, or a section modulus."""
        size = self.load.dimension / dim.STRESS
        return self.sheet.line(_MODULI[self.load.mode], 1 / self._per_load(), size)

    def _per_load(self) -> Expr:
        mode, notch, shape = self.load.mode, self.model.notch, self.model.shape
        if notch and mode in notch.net:
            return self.sheet.scope.tidy.fraction(self.sheet.scope.field(notch.net[mode]))
        assert shape is not None
        if mode == "axial":
            return 1 / shape.area
        if mode == "torsion":
            from symmech.sections.torsion.constants import stress_per_torque

            return stress_per_torque(shape)
        if shape.I_xy != 0:
            raise InputError(
                "section: it bends about both axes under one moment, since I_xy is not zero. Find "
                'the stress with kind = "member_stress", and give it as bending_stress.'
            )
        if self.model.fibre is None and shape.known.sign(shape.c_top - shape.c_bottom) != 0:
            raise InputError(
                "section: its top and bottom fibres have different stresses. Add  "
                'fibre = "top"  or  "bottom", and check each.'
            )
        return (shape.c_top if self.model.fibre == "top" else shape.c_bottom) / shape.I_x

    @property
    def is_mirrored(self) -> bool:
        """Whether the opposite fibre, with the opposite mean stress, counts as well."""
        return self.load.key == "moment" and self.model.fibre is None

    @cached_property
    def mean(self) -> Line:
        given = self._given[-2]
        if self.load.is_stress:
            return given
        load = self.sheet.magnitude(given.term) if self.is_mirrored else given.term
        side = -1 if self.load.mode == "bending" and self.model.fibre == "top" else 1
        return self.sheet.line(self.name("m"), side * load / self._modulus.label, dim.STRESS)

    @cached_property
    def alternating(self) -> Line:
        given = self._given[-1]
        if self.load.is_stress:
            return given
        return self.sheet.line(self.name("a"), given.term / self._modulus.label, dim.STRESS)

    def extreme(self, side: int) -> Line:
        if self.load.is_stress and self.load.extremes:
            return self._given[side < 0]
        formula = self.mean.term + side * self.alternating.term
        return self.sheet.line(self.name("max" if side > 0 else "min"), S(formula), dim.STRESS)

    def steps(self) -> list[Step]:
        load, lines = self.load, self._given
        if load.is_stress and load.alternating == 0:
            lines = lines[:1]
        split = "into its mean and alternating parts"
        reason = say(f"Split the {KEYS[load.key][2]} {split}.")
        if not load.is_stress:
            lines = [*lines, self._modulus, self.mean, self.alternating]
            fibre = self.model.fibre and f"the {self.model.fibre} fibre"
            place = {
                "axial": "",
                "bending": f" at {fibre or 'the fibre that the mean moment stretches'}",
                "torsion": " where it is greatest",
            }[load.mode]
            reason = say(
                f"Split the {KEYS[load.key][2]} {split}, and find the nominal stress of "
                f"each{place}."
            )
        found = self.sheet.step(self.title, reason, lines)
        return [found] if found.equations else []

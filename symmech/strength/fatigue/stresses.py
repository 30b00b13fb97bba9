"""From one load to its nominal mean and alternating stresses:

    sigma_m = (sigma_max + sigma_min) / 2,    sigma_a = (sigma_max - sigma_min) / 2

Khurmi and Gupta, A Textbook of Machine Design, chapter 6.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr

from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.loads import KEYS, Load
from symmech.strength.fatigue.model import FatigueModel

_LETTERS = {"axial": "F", "bending": "M", "torsion": "T"}
_MODULI = {"axial": "A A_n", "bending": "Z Z_n", "torsion": "Z_t"}
_TITLES = {"axial": "Axial stress", "bending": "Bending stress", "torsion": "Shear stress"}


@dataclass(frozen=True)
class Stresses:
    load: Load
    model: FatigueModel
    sheet: Worksheet

    @property
    def heading(self) -> Heading:
        load, fibre = self.load, self.model.fibre
        reason = f"Split the {KEYS[load.key][2]} into its mean and alternating parts"
        if not load.is_stress:
            stretched = f"{fibre} fibre" if fibre else "fibre that the mean moment stretches"
            places = {"bending": f" at the {stretched}", "torsion": " where it is greatest"}
            reason += f", and find the nominal stress of each{places.get(load.mode, '')}"
        return self.sheet.under(_TITLES[load.mode], f"{reason}.", whole=True)

    def name(self, word: str) -> str:
        head = "tau" if self.load.mode == "torsion" else "sigma"
        name = f"{head}_{word}{self.model.suffix(self.load.mode)}"
        return f"{name} {name}_nom"

    def _load_name(self, word: str) -> str:
        return self.name(word) if self.load.is_stress else f"{_LETTERS[self.load.mode]}_{word}"

    def _given(self, word: str, value: Expr) -> Line:
        return self.sheet.given(self._load_name(word), value, self.load.dimension)

    @property
    def is_mirrored(self) -> bool:
        """Whether the opposite fibre, with the opposite mean stress, counts as well."""
        return self.load.key == "moment" and self.model.fibre is None

    @cached_property
    def cycle(self) -> tuple[Line, Line]:
        """The nominal mean and alternating stresses."""
        load, define = self.load, self.heading.define
        if load.extremes:
            high, low = map(self._given, ("max", "min"), load.extremes)
            mean = define(self._load_name("m"), (high + low) / 2, load.dimension)
            amplitude = define(self._load_name("a"), (high - low) / 2, load.dimension)
        else:
            mean, amplitude = self._given("m", load.mean), self._given("a", load.alternating)
        if load.is_stress:
            return mean, amplitude
        modulus = define(_MODULI[load.mode], 1 / self._per_load(), load.dimension / dim.STRESS)
        stretching = self.sheet.magnitude(mean) if self.is_mirrored else mean
        side = -1 if load.mode == "bending" and self.model.fibre == "top" else 1
        return (
            define(self.name("m"), side * stretching / modulus, dim.STRESS),
            define(self.name("a"), amplitude / modulus, dim.STRESS),
        )

    @property
    def mean(self) -> Line:
        return self.cycle[0]

    @property
    def alternating(self) -> Line:
        return self.cycle[1]

    def _per_load(self) -> Expr:
        """The nominal stress under a unit load."""
        mode, notch, shape = self.load.mode, self.model.notch, self.model.shape
        if notch and mode in notch.net:
            return self.sheet.scope.tidy.fraction(self.sheet.scope.field(notch.net[mode]))
        assert shape is not None
        if mode == "axial":
            return 1 / shape.area
        if mode == "torsion":
            from symmech.sections.torsion import constants  # noqa: PLC0415  (a heavy topic)

            return constants.stress_per_torque(shape)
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

    def greatest(self) -> Line:
        if self.load.is_stress and self.load.extremes:
            return self._given("max", self.load.extremes[0])
        heading = self.sheet.under("Greatest stress", "Add the amplitude to the mean.")
        return heading.define(self.name("max"), self.mean + self.alternating, dim.STRESS)

    def least(self) -> Line:
        if self.load.is_stress and self.load.extremes:
            return self._given("min", self.load.extremes[1])
        heading = self.sheet.under("Least stress", "Take the amplitude from the mean.")
        return heading.define(self.name("min"), self.mean - self.alternating, dim.STRESS)

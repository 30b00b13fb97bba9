"""A shaft in torsion."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr

from symmech.core.member import Member
from symmech.core.parts import Torque, Value
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.tables import Choice
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.shafts import stress
from symmech.shafts.model import SHAFT, Load, Terms
from symmech.shafts.rod import Rod, tables
from symmech.shafts.solution import RodSolution


@dataclass(frozen=True, kw_only=True)
class Shaft(Rod):
    """A straight shaft from x = 0 to x = length, whose sections are free to warp.

    >>> from symmech import Fixed, Shaft, Torque
    >>> Shaft(length="l", supports=[Fixed(0)], loads=[Torque("l", value="T")]).solve().twist("l")
    T*l/(G*J)
    """

    kind: ClassVar[str] = "shaft"
    parts: ClassVar[Mapping[str, Choice]] = tables(SHAFT, Torque, "at value power speed")
    _terms: ClassVar[Terms] = SHAFT

    GJ: Value = None
    G: Value = None
    J: Value = None
    speed: Value = None

    def _solution(self) -> ShaftSolution:
        return ShaftSolution(self)

    def _load(self, member: Member, part: Any, key: str) -> Load:
        if part.power is None and part.speed is None:
            return super()._load(member, part, key)
        speed, where = (self.speed, "speed") if part.speed is None else (part.speed, f"{key}.speed")
        if part.value is not None or part.power is None or speed is None:
            raise InputError(f'{key}: give its size as "value", or as "power" with a "speed".')
        power = member.scope.read(part.power, dim.POWER, f"{key}.power", role="load")
        speed = member.scope.positive(speed, dim.SPEED, where)
        return Load(member.position(part.at, f"{key}.at"), power / speed, (power, speed))


class ShaftSolution(RodSolution):
    @quantity(dim.MOMENT, dim.LENGTH)
    def reaction(self, at: Expr) -> Answer:
        """The torque that the support at this position exerts, positive along +x."""
        return self._reaction(at)

    @quantity(dim.MOMENT, dim.LENGTH, Argument.INDEX)
    def torque(self, x: Expr, part: int = 0) -> Answer:
        """The internal torque, GJ times the rate of twist; or the share of one part in parallel."""
        return self._resultant(x, part)

    @quantity(dim.ANGLE, dim.LENGTH)
    def twist(self, x: Expr) -> Answer:
        """The angle through which the section turns, positive along +x."""
        return self._curve("movement").at(x)

    @quantity(dim.ANGLE / dim.LENGTH, dim.LENGTH)
    def twist_rate(self, x: Expr) -> Answer:
        """The twist per unit length."""
        return self._curve("strain").at(x)

    @quantity(dim.STRESS, dim.LENGTH, Argument.INDEX)
    def shear_stress(self, x: Expr, part: int = 0) -> Answer:
        """The greatest shear stress in the section, with the sign of the torque."""
        return self._stress(x, part, "shear_stress")

    @quantity(dim.STRESS)
    def max_shear_stress(self) -> Answer:
        """The greatest magnitude of shear stress anywhere."""
        peaks = self._rivals
        return self._peak_answer(stress.magnitude(peaks, self._scope), "tau_max", peaks)

    @quantity(dim.LENGTH)
    def max_shear_stress_at(self) -> Answer:
        """Where the shear stress is greatest."""
        return self._stress_place()

    @quantity(dim.MOMENT)
    def max_torque(self) -> Answer:
        """The signed torque of greatest magnitude."""
        return self._curve("resultant").greatest("torque")

    @quantity(dim.LENGTH)
    def max_torque_at(self) -> Answer:
        """Where the torque is greatest; the leftmost of equal peaks."""
        return self._curve("resultant").greatest_at("torque")

    @quantity(dim.ANGLE)
    def max_twist(self) -> Answer:
        """The signed twist of greatest magnitude."""
        return self._curve("movement").greatest("twist")

    @quantity(dim.LENGTH)
    def max_twist_at(self) -> Answer:
        """Where the twist is greatest."""
        return self._curve("movement").greatest_at("twist")

    @quantity(dim.MOMENT, dim.LENGTH)
    def spring_rate(self, at: Expr) -> Answer:
        """The torque at a point that turns it through one radian."""
        return self._spring_rate(at)

    def _optional_queries(self) -> Iterable[str]:
        return ("max_shear_stress",)

"""A shaft in torsion."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.tables import Choice
from symmech.errors import InputError
from symmech.members.model import PointLoad
from symmech.members.problem import tables
from symmech.members.reading import Member
from symmech.members.theories.twisting import TWISTING, T, theta
from symmech.members.theory import Pair, Theory
from symmech.notation import dimensions as dim
from symmech.shafts import stress
from symmech.shafts.rod import Rod
from symmech.shafts.solution import RodAnalysis


class ShaftAnalysis(RodAnalysis):
    @quantity(dim.MOMENT, dim.LENGTH)
    def reaction(self, at: Expr) -> Answer:
        """The torque that the support at this position exerts, positive along +x."""
        return self.reaction_at(self.model.pair, at)

    @quantity(dim.MOMENT, dim.LENGTH, Argument.INDEX)
    def torque(self, x: Expr, part: int = 0) -> Answer:
        """The internal torque, GJ times the rate of twist; or the share of one part in parallel."""
        return self.resultant(x, part)

    @quantity(dim.ANGLE, dim.LENGTH)
    def twist(self, x: Expr) -> Answer:
        """The angle through which the section turns, positive along +x."""
        return self.along(theta, x)

    @quantity(dim.ANGLE / dim.LENGTH, dim.LENGTH)
    def twist_rate(self, x: Expr) -> Answer:
        """The twist per unit length."""
        return self.curve("theta'").at(x)

    @quantity(dim.STRESS, dim.LENGTH, Argument.INDEX)
    def shear_stress(self, x: Expr, part: int = 0) -> Answer:
        """The greatest shear stress in the section, with the sign of the torque."""
        return self.stress_at(x, part, "shear_stress")

    @quantity(dim.STRESS)
    def max_shear_stress(self) -> Answer:
        """The greatest magnitude of shear stress anywhere."""
        peaks = self.rivals
        return self.peak_answer(stress.magnitude(peaks, self.scope), "tau_max", peaks)

    @quantity(dim.LENGTH)
    def max_shear_stress_at(self) -> Answer:
        """Where the shear stress is greatest."""
        return self.stress_place()

    @quantity(dim.MOMENT)
    def max_torque(self) -> Answer:
        """The signed torque of greatest magnitude."""
        return self.greatest(T)

    @quantity(dim.LENGTH)
    def max_torque_at(self) -> Answer:
        """Where the torque is greatest; the leftmost of equal peaks."""
        return self.greatest_at(T)

    @quantity(dim.ANGLE)
    def max_twist(self) -> Answer:
        """The signed twist of greatest magnitude."""
        return self.greatest(theta)

    @quantity(dim.LENGTH)
    def max_twist_at(self) -> Answer:
        """Where the twist is greatest."""
        return self.greatest_at(theta)

    @quantity(dim.MOMENT, dim.LENGTH)
    def spring_rate(self, at: Expr) -> Answer:
        """The torque at a point that turns it through one radian."""
        return self.rate_at(at)

    def optional_queries(self) -> Iterable[str]:
        return ("max_shear_stress",)


@dataclass(frozen=True, kw_only=True)
class Shaft(Rod):
    """A straight shaft from x = 0 to x = length, whose sections are free to warp.

    >>> from symmech import Fixed, Shaft, Torque
    >>> Shaft(length="l", supports=[Fixed(0)], loads=[Torque("l", value="T")]).solve().twist("l")
    T*l/(G*J)
    """

    kind: ClassVar[str] = "shaft"
    _analysis: ClassVar[type[Analysis]] = ShaftAnalysis
    parts: ClassVar[Mapping[str, Choice]] = tables(
        TWISTING, "GJ G J section parallel", "power speed"
    )
    _theory: ClassVar[Theory] = TWISTING

    GJ: Value = None
    G: Value = None
    J: Value = None
    speed: Value = None

    def _read_point_load(self, member: Member, load: Any, pair: Pair, key: str) -> PointLoad:
        if load.power is None and load.speed is None:
            return super()._read_point_load(member, load, pair, key)
        speed, where = (self.speed, "speed") if load.speed is None else (load.speed, f"{key}.speed")
        if load.value is not None or load.power is None or speed is None:
            raise InputError(f'{key}: give its size as "value", or as "power" with a "speed".')
        power = member.scope.read(load.power, dim.POWER, f"{key}.power", role="load")
        speed = member.scope.positive(speed, dim.SPEED, where)
        at = member.position(load.at, f"{key}.at")
        return PointLoad(at, pair, power / speed, key, (power, speed))

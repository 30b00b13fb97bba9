"""A cross-section and the forces on it, as the user describes them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr, S

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.public.solution import Solution
from symmech.sections.catalogue import read_section
from symmech.sections.shape import Shape
from symmech.strength.failure.material import MaterialProblem, read_material
from symmech.strength.member.model import ACTIONS, MemberModel, Place, place_named
from symmech.strength.member.solution import MemberStressAnalysis
from symmech.strength.member.transfer import member_keys

_NOT_WHEN_CURVED = ("lateral_moment", "torque", "shear_force", "lateral_shear")


@dataclass(frozen=True, kw_only=True)
class MemberStress(MaterialProblem):
    """The stress on one cross-section, seen with x to the right and y up from its centroid.

    >>> from symmech import MemberStress
    >>> shaft = MemberStress(section={"shape": "circle", "diameter": "d"}, moment="M", torque="T")
    >>> shaft.solve().max_shear_stress()
    16*sqrt(M**2 + T**2)/(pi*d**3)
    """

    kind: ClassVar[str] = "member_stress"
    _analysis: ClassVar[type[Analysis]] = MemberStressAnalysis
    coordinates: ClassVar[tuple[str, ...]] = ("x", "y")

    section: Value
    axial_force: Value = 0
    moment: Value = 0
    lateral_moment: Value = 0
    shear_force: Value = 0
    lateral_shear: Value = 0
    torque: Value = 0
    eccentricity: Value = None
    load_below: Value = None
    inner_radius: Value = None
    centroid_radius: Value = None
    uniform_shear: bool = False
    point: Value = None

    @classmethod
    def from_solution(
        cls, solution: Solution, at: Value, *, member: Value = None, **keys: Value
    ) -> MemberStress:
        """The section at a position along a solved beam, shaft, bar or frame.

        A frame needs `member`, the two nodes that `at` runs between. Further keys are added:
        a `section` if the problem has none, a `strength`, or the `torque` on a beam.
        """
        return cls(**member_keys(solution, at, member, keys))

    def _read(self, scope: Scope) -> MemberModel:
        shape = read_section(self.section, scope, "section")
        actions = {
            key: scope.read(getattr(self, key), size, key, role="load")
            for key, (_, size) in ACTIONS.items()
        }
        if not isinstance(self.uniform_shear, bool):
            raise InputError(
                f"uniform_shear: give true or false, not {quoted(self.uniform_shear)}."
            )
        offset, below = self._read_offset(scope)
        radius = self._read_radius(scope, shape)
        if radius is not None:
            self._check_curved(actions, offset)
        return MemberModel(
            shape,
            tuple(self.section),
            actions,
            offset,
            below,
            radius,
            self.uniform_shear,
            self._read_point(scope),
            read_material(self, scope),
        )

    def _read_offset(self, scope: Scope) -> tuple[tuple[Expr, Expr], Expr | None]:
        given = [key for key in ("eccentricity", "load_below") if getattr(self, key) is not None]
        if len(given) > 1:
            raise InputError("load_below: eccentricity places the same force. Give only one.")
        if given and isinstance(self.axial_force, int) and not self.axial_force:
            raise InputError(f"{given[0]}: it places the axial force. Give axial_force too.")
        if self.load_below is not None:
            return (S.Zero, S.Zero), scope.read(self.load_below, dim.LENGTH, "load_below")
        raw = 0 if self.eccentricity is None else self.eccentricity
        return _pair(scope, raw if isinstance(raw, tuple) else (0, raw), "eccentricity"), None

    def _read_radius(self, scope: Scope, shape: Shape) -> Expr | None:
        """Of the inner fibre, if the member is curved."""
        if self.inner_radius is not None:
            if self.centroid_radius is not None:
                raise InputError("centroid_radius: inner_radius is given as well. Give only one.")
            return scope.positive(self.inner_radius, dim.LENGTH, "inner_radius")
        if self.centroid_radius is None:
            return None
        radius = scope.positive(self.centroid_radius, dim.LENGTH, "centroid_radius")
        refusal = (
            "centroid_radius: the section reaches the centre of curvature. Enlarge the radius."
        )
        scope.require(shape.c_bottom, radius, refusal.__str__)
        return radius - shape.c_bottom

    def _check_curved(self, actions: dict[str, Expr], offset: tuple[Expr, Expr]) -> None:
        allowed = ("shear_force", "lateral_shear") if self.uniform_shear else ()
        for key in _NOT_WHEN_CURVED:
            if actions[key] != 0 and key not in allowed:
                hint = ", or spread it evenly with uniform_shear = true" if "shear" in key else ""
                raise InputError(
                    f"{key}: the theory of a curved bar covers only axial_force and moment. Leave "
                    f"this out{hint}."
                )
        if offset[0] != 0:
            raise InputError(
                "eccentricity: the load on a curved bar must lie in the bar's plane. Give one "
                "number, along y."
            )

    def _read_point(self, scope: Scope) -> Place | None:
        if self.point is None:
            return None
        if isinstance(self.point, tuple):
            return _pair(scope, self.point, "point")
        return place_named(self.point, "point: ")


def _pair(scope: Scope, raw: tuple[Value, ...], key: str) -> tuple[Expr, Expr]:
    if len(raw) != 2:
        raise InputError(f"{key}: expected [x, y], measured from the centroid, not {quoted(raw)}.")
    return scope.read(raw[0], dim.LENGTH, key), scope.read(raw[1], dim.LENGTH, key)

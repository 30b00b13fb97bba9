"""A loaded cross-section that has been read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S

from symmech.core.tables import plain_word
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.sections.outline import Curved, Edge
from symmech.sections.shape import Shape
from symmech.sections.shear_theory import ring_radii
from symmech.strength.failure.material import Material
from symmech.strength.stress_state import Term

#: Each action's usual symbol, and its dimension.
ACTIONS = {
    "axial_force": ("N", dim.FORCE),
    "moment": ("M", dim.MOMENT),
    "lateral_moment": ("M_y", dim.MOMENT),
    "shear_force": ("V", dim.FORCE),
    "lateral_shear": ("V_x", dim.FORCE),
    "torque": ("T", dim.MOMENT),
}
#: The direction of each named point from the centroid.
SIDES = {"top": (0, 1), "bottom": (0, -1), "right": (1, 0), "left": (-1, 0), "centre": (0, 0)}
SIDES |= {"outer": SIDES["top"], "inner": SIDES["bottom"]}
#: The fibres of greatest and of least normal stress, wherever they are.
EXTREMES = {"tension": 1, "compression": -1}
_PLATED = "thin_walled box i_section t_section h_section z_section channel angle cross".split()

Place = str | tuple[Expr, Expr]


def place_named(word: object, key: str = "") -> str:
    name = plain_word(word).replace("center", "centre")
    if name not in SIDES and name not in EXTREMES:
        raise InputError(f"{key}unknown point {quoted(word)}. {suggest(name, [*SIDES, *EXTREMES])}")
    return name


def whole_moment(moment: Term, force: Term, arm: Term) -> Term:
    """The moment about the centroid, with that of an axial force which acts off it."""
    return moment - force * arm


@dataclass(frozen=True)
class MemberModel:
    shape: Shape
    section_keys: tuple[str, ...]  # as the user gave them
    actions: Mapping[str, Expr]
    eccentricity: tuple[Expr, Expr]
    load_below: Expr | None
    inner_radius: Expr | None
    uniform_shear: bool
    point: Place | None
    material: Material

    @cached_property
    def offset(self) -> tuple[Expr, Expr]:
        """Where the axial force acts, from the centroid."""
        if self.load_below is None:
            return self.eccentricity
        return S.Zero, -self.shape.c_bottom - self.load_below

    @cached_property
    def moments(self) -> tuple[Expr, Expr]:
        """The whole moments that compress the right side and the top."""
        force = self.actions["axial_force"]
        own = self.actions["lateral_moment"], self.actions["moment"]
        return whole_moment(own[0], force, self.offset[0]), whole_moment(
            own[1], force, self.offset[1]
        )

    @property
    def loaded(self) -> set[str]:
        """The keys of the actions that are present."""
        return {key for key, value in self.actions.items() if value != 0}

    @property
    def shear(self) -> tuple[Expr, Expr]:
        return self.actions["lateral_shear"], self.actions["shear_force"]

    @cached_property
    def round(self) -> bool:
        """Whether the outline is a circle, or two about one centre."""
        match [edge for loop in self.shape.loops for edge in loop.edges]:
            case [Curved() as arc]:
                return not self.shape.scope.field(arc.a - arc.b)
        return bool(ring_radii(self.shape))

    @property
    def bore(self) -> Expr:
        """The radius of a round section's hole."""
        return next(iter(ring_radii(self.shape)), S.Zero)

    @property
    def thin(self) -> bool:
        """Whether it is described by plates, which have thin-wall theory's stress in torsion."""
        return self.shape.name in _PLATED

    @property
    def edges(self) -> list[Edge]:
        """The outer outline, or the centre lines of thin walls; none for other shapes."""
        loops = (loop for loop in self.shape.loops if not loop.hole)
        walls = getattr(self.shape, "walls", ())
        return [edge for loop in loops for edge in loop.edges] or [wall.edge for wall in walls]

    def reach(self, axis: int, side: int) -> Expr:
        """The signed coordinate of the last fibre on one side."""
        return side * self.shape.factored(self.shape.reach(axis, side)) if side else S.Zero

    def distance(self, across: int, up: int) -> Expr:
        """From the centroid to the last fibre in one of the directions of `SIDES`."""
        return across * self.reach(0, across) + up * self.reach(1, up)

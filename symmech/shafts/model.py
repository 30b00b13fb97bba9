"""A shaft or a bar once its inputs are read. Loads and movements are positive along +x."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from sympy import Expr

from symmech.algebra.line import Line
from symmech.core.member import Stretch
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension

if TYPE_CHECKING:
    from symmech.sections.shape import Shape


@dataclass(frozen=True)
class Terms:
    """The words, keys and dimensions in which a shaft differs from a bar."""

    noun: str
    load: str
    resultant: str  # the internal load
    movement: str
    imposed: str  # the key of a support's own movement
    modulus: str
    geometry: str
    #: The labels of the load per length, the resultant, the movement and the stress.
    labels: tuple[str, str, str, str]
    load_size: Dimension
    movement_size: Dimension
    geometry_size: Dimension

    @property
    def rigidity(self) -> str:
        return self.modulus + self.geometry

    @property
    def rigidity_size(self) -> Dimension:
        return dim.STRESS * self.geometry_size

    @property
    def rate_size(self) -> Dimension:
        return dim.MOMENT if self.movement_size.angle else dim.INTENSITY


SHAFT = Terms(
    *("shaft", "torque", "torque", "twist", "rotation", "G", "J"),
    ("t", "T", "theta", "tau"),
    *(dim.MOMENT, dim.ANGLE, dim.SECOND_MOMENT),
)
BAR = Terms(
    *("bar", "force", "axial force", "displacement", "displacement", "E", "A"),
    ("q", "N", "u", "sigma"),
    *(dim.FORCE, dim.LENGTH, dim.AREA),
)


@dataclass(frozen=True, eq=False)
class Support:
    """One reaction, and its condition: movement = imposed - reaction / k."""

    at: Expr
    imposed: Expr
    k: Expr | None  # None if rigid
    key: str


@dataclass(frozen=True)
class Load:
    at: Expr
    value: Expr
    drive: tuple[Expr, Expr] | None = None  # the power and speed that give a torque


@dataclass(frozen=True)
class Part:
    """One of the members that share a stretch. Most stretches have just one."""

    factor: Expr  # the modulus; or the whole stiffness, where nothing else is known
    geometry: Expr | None = None
    shape: Shape | None = None


@dataclass(frozen=True)
class Span:
    start: Expr
    end: Expr
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class RodModel:
    terms: Terms
    line: Line
    supports: tuple[Support, ...]  # left to right
    point_loads: tuple[Load, ...]
    spread_loads: tuple[Stretch, ...]
    spans: tuple[Span, ...]  # covering the member

    @property
    def length(self) -> Expr:
        return self.line.end.expr

    def geometry(self, part: Part) -> Expr | None:
        """J or A. A torsion constant may be costly, so it is not found until it is needed."""
        if part.shape is None:
            return part.geometry
        if self.terms is BAR:
            return part.shape.area
        from symmech.sections.torsion.constants import torsion_constant

        return torsion_constant(part.shape)

    def stiffness(self, part: Part) -> Expr:
        geometry = self.geometry(part)
        return part.factor if geometry is None else part.factor * geometry

    def rigidity(self) -> list[Stretch]:
        """Parts in parallel move together, so their stiffnesses add."""
        return [Stretch(s.start, s.end, sum(map(self.stiffness, s.parts))) for s in self.spans]

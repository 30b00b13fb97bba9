"""Which theory gives a section's shear energy. Its outline decides, and never its name.

V Q / (I b) takes the beam to bend in the plane of the force, and the stress to be parallel to the
force and even across a level cut. The textbooks use it where I_xy = 0 and two of these hold: the
section is symmetric about a vertical; each level cut is in one piece; each edge is level or
upright. In any other section the stress follows sloping walls, or divides unevenly among several.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from enum import Enum, auto
from itertools import islice

from sympy import Expr, S

from symmech.sections.outline import Curved, symbols_in
from symmech.sections.overlap import chords, fault_at, trials, valued
from symmech.sections.shape import Shape

_CLOSE = 1e-9  # of the section's width


class Theory(Enum):
    LEVEL_CUTS = auto()
    # The rest solve Saint-Venant's flexure problem.
    RING = auto()
    TURNED_RECTANGLE = auto()
    NUMERICAL = auto()


def theory_of(shape: Shape, nu: Expr = S.Zero) -> Theory:
    """The theory that suits the outline at its symbols' values, and at others as well."""
    shape.require_outline()
    if ring_radii(shape):
        return Theory.RING
    tried = map(valued, trials(symbols_in(shape.loops), shape.known, shape.scope.values))
    sound = (value for value in tried if not fault_at(shape.loops, value))
    found = {_theory_at(shape, value) for value in islice(sound, 3)}
    if len(found) != 1 or (found == {Theory.TURNED_RECTANGLE} and nu != 0):
        return Theory.NUMERICAL
    return found.pop()


def disc_radius(shape: Shape) -> Expr | None:
    """The radius, if the outline is one circle."""
    edges = [edge for loop in shape.loops for edge in loop.edges]
    if len(edges) != 1 or not isinstance(arc := edges[0], Curved):
        return None
    return arc.a if shape.scope.field(arc.a - arc.b).is_zero() else None


def ring_radii(shape: Shape) -> tuple[Expr, ...]:
    """The inner and outer radii, if the outline is two circles with one centre; else none."""
    edges = [edge for loop in sorted(shape.loops, key=lambda o: o.hole) for edge in loop.edges]
    arcs = [edge for edge in edges if isinstance(edge, Curved)]
    if not len(shape.loops) == len(edges) == len(arcs) == 2:
        return ()
    outer, inner = arcs
    pairs = (outer.a, outer.b), (inner.a, inner.b), *zip(outer.centre, inner.centre, strict=True)
    is_ring = all(shape.scope.field(a - b).is_zero() for a, b in pairs)
    return (inner.a, outer.a) if is_ring else ()


def _theory_at(shape: Shape, value: Callable[[Expr], float]) -> Theory:
    cuts = [cut for cut in chords(shape.loops, value) if cut]
    left, right = min(cut[0] for cut in cuts), max(cut[-1] for cut in cuts)
    symmetric = all(
        abs(a + b - left - right) < _CLOSE * (right - left)
        for cut in cuts
        for a, b in zip(cut, reversed(cut), strict=True)
    )
    in_one_piece = all(len(cut) == 2 for cut in cuts)
    steps = [
        complex(*map(value, edge.end)) - complex(*map(value, edge.start)) for edge in shape.edges
    ]
    straight = all(loop.corners for loop in shape.loops)
    of_plates = straight and all(abs(s.real * s.imag) <= _CLOSE * abs(s) ** 2 for s in steps)
    if straight and not of_plates and len(shape.loops) == 1 and _is_rectangle(steps):
        return Theory.TURNED_RECTANGLE
    if sum((symmetric, in_one_piece, of_plates)) < 2:
        return Theory.NUMERICAL
    is_principal = symmetric or shape.central(1, 1).is_zero()
    return Theory.LEVEL_CUTS if is_principal else Theory.NUMERICAL


def _is_rectangle(steps: list[complex]) -> bool:
    turns = (cmath.phase(step * steps[k - 1].conjugate()) for k, step in enumerate(steps))
    corners = [turn for turn in turns if abs(turn) > _CLOSE]
    return len(corners) == 4 and all(abs(turn - math.pi / 2) < _CLOSE for turn in corners)

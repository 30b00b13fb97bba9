"""The shear stress on a section: T r / J from a torque, and V Q / (I b) from a shear force.

A section that is not round takes the first from its own solution in torsion. Boresi and Schmidt,
Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import pairwise

from sympy import Expr, Function, S, pi

from symmech.algebra.computed import computed
from symmech.algebra.precision import Real, mp
from symmech.algebra.tidy import RadicalTidier
from symmech.errors import InputError
from symmech.numeric import precise
from symmech.sections.shape import Shape
from symmech.sections.shear import peak, stress_per_shear
from symmech.sections.torsion.constants import stress_per_torque, torsion_of
from symmech.sections.torsion.theory import OUTSIDE
from symmech.strength.member.model import MemberModel
from symmech.strength.stress_state import Term


def torsional_stress(T: Term, r: Term, J: Term) -> Term:
    return T * r / J


def transverse_stress(V: Term, Q: Term, I: Term, b: Term) -> Term:
    return V * Q / (I * b)


class ShearStress:
    """Axis 1 is for the shear force along y, and axis 0 for the lateral one."""

    def __init__(self, model: MemberModel, tidier: RadicalTidier) -> None:
        self.model, self.tidier, self.torque = model, tidier, model.actions["torque"]

    @cached_property
    def axes(self) -> list[int]:
        """Those along which a shear force acts."""
        return [axis for axis in (1, 0) if self.tidier.sign(self.model.shear[axis]) != 0]

    @cached_property
    def polar_moment(self) -> Expr:
        return self.tidier.written(2 * self.model.shape.I_x)

    @cached_property
    def twisting(self) -> Expr:
        """The greatest stress that the torque causes, with the torque's sign."""
        model = self.model
        if self.torque == 0:
            return S.Zero
        if model.round:
            return self.tidier.written(
                torsional_stress(self.torque, model.shape.c_top, self.polar_moment)
            )
        if model.thin:
            unit = torsion_of(model.shape, "thin_walled").stress_per_torque
        else:
            unit = _short(stress_per_torque(model.shape))
        self.tidier.grant(unit)
        return self.tidier.written(self.torque * unit)

    def twisting_at(self, x: Expr, y: Expr) -> tuple[Expr, Expr]:
        if self.torque == 0:
            return S.Zero, S.Zero
        if self.model.round:
            T, J = self.torque, self.polar_moment
            return -torsional_stress(T, y, J), torsional_stress(T, x, J)
        shape, scope = self.model.shape, self.model.shape.scope
        theory = torsion_of(shape)
        at = [scope.expanded(v + middle) for v, middle in zip((x, y), shape.centroid, strict=True)]
        for room, words in theory.inside(*at):
            if scope.known.sign(room) == -1:
                raise InputError(f"{words}. Give the coordinates of a point on it.")
        across, up = theory.stress(*at)
        if across.has(S.NaN):
            raise InputError(f"{OUTSIDE}. Give the coordinates of a point on it.")
        J = theory.constant
        return self.torque * _short(across / J), self.torque * _short(up / J)

    def upright(self, axis: int) -> Shape:
        """The section, turned so that this axis points up."""
        shape = self.model.shape
        if shape.I_xy != 0:
            raise InputError(
                "section: its principal axes are inclined, so V Q / (I b) does not hold. Turn it "
                "onto those axes, or set uniform_shear = true."
            )
        return shape if axis or self.model.round else self._turned

    @cached_property
    def _turned(self) -> Shape:
        return self.model.shape.placed(pi / 2)

    def peak(self, axis: int) -> Expr:
        """The greatest stress from one shear force, with its sign."""
        force = self.model.shear[axis]
        if force == 0 or self.model.uniform_shear:
            return self.at_level(axis, S.Zero)
        return self.tidier.written(force * stress_per_shear(self.upright(axis)))

    @property
    def greatest_transverse(self) -> Expr:
        """The size of the resultant of the two peaks."""
        return self.tidier.length([(1, self.peak(0)), (1, self.peak(1))])

    @property
    def greatest(self) -> Expr:
        """The peaks of the torque and of the shear forces, taken to add."""
        return self.added(self.twisting, self.size((self.peak(0), self.peak(1))))

    @property
    def is_uniform(self) -> bool:
        """Whether the stress is taken to have one size all round the section."""
        model = self.model
        return not self.axes or (model.uniform_shear and not (model.round and self.torque != 0))

    def at_level(self, axis: int, level: Expr) -> Expr:
        """V Q / (I b); where the width steps, on the narrow side."""
        force, tidier = self.model.shear[axis], self.tidier
        if force == 0:
            return S.Zero
        if self.model.uniform_shear:
            return tidier.written(force / self.model.shape.area)
        if any(not tidier.value(level - self.model.reach(axis, side)) for side in (1, -1)):
            return S.Zero
        shape = self.upright(axis)
        scope = self.model.shape.scope
        height = scope.field(scope.expanded(level))
        widths = (shape.factored(shape.profile.width(height, side)) for side in (1, -1))
        moment = shape.factored(shape.profile.first_moment(height))
        return tidier.written(transverse_stress(force, moment, shape.I_x, tidier.least(widths)))

    def levels(self, axis: int) -> Iterator[tuple[Expr, str]]:
        """Where this shear force may matter most: its peak, and where a web meets a flange."""
        shape = self.upright(axis)
        found = peak(shape)
        top, level = found.at, shape.factored(found.at)
        yield level if found.exact else _constant(level), "peak"
        for below, above in pairwise(shape.profile.bands):
            if below.width(below.high) - above.width(above.low) and below.high - top:
                yield shape.factored(below.high), "junction"

    def size(self, parts: tuple[Expr, Expr]) -> Expr:
        """The resultant of two components; a lone one keeps its sign."""
        present = [part for part in parts if self.tidier.sign(part) != 0]
        if len(present) < 2:
            return self.tidier.written(sum(present, S.Zero))
        return self.tidier.length([(1, part) for part in present])

    def added(self, *stresses: Expr) -> Expr:
        """Their magnitudes together; a lone one keeps its sign."""
        present = [stress for stress in stresses if stress != 0]
        parts = map(self.tidier.absolute, present) if len(present) > 1 else present
        return self.tidier.written(sum(parts, S.Zero))

    def at(self, x: Expr, y: Expr) -> Expr:
        if self.model.thin:
            return self.bound(x, y)
        across, up = self.twisting_at(x, y)
        lateral, vertical = self._transverse(x, y)
        return self.size((across + lateral, up + vertical))

    def bound(self, x: Expr, y: Expr) -> Expr:
        """With the greatest torsional stress, taken to add to the transverse shear."""
        return self.added(self.twisting, self.size(self._transverse(x, y)))

    def _transverse(self, x: Expr, y: Expr) -> tuple[Expr, Expr]:
        """On a round section, only the radial part falls off toward the rim, which is free."""
        model, tidier = self.model, self.tidier
        if not (model.round and self.axes) or model.uniform_shear or S.Zero in (x, y):
            return self.at_level(0, x), self.at_level(1, y)

        def per_width(square: Expr) -> Expr:
            """3 Q / b, on a cut whose distance from the centre has this square."""
            outer = model.reach(1, 1) ** 2 - square
            inner = tidier.greatest([model.bore**2 - square, S.Zero]) if model.bore else S.Zero
            return outer + tidier.root(outer * inner) + inner

        square, across, up = x**2 + y**2, self.peak(0), self.peak(1)
        lost = (1 - per_width(square) / per_width(S.Zero)) * (across * x + up * y) / square
        return across - lost * x, up - lost * y

    def on_rim(self, u: Expr, v: Expr) -> Expr:
        """On a round section's edge, in the unit direction (u, v) from its centre."""
        across, up = self.peak(0), self.peak(1)
        if self.model.uniform_shear and (across != 0 or up != 0):
            if self.torque == 0:
                return self.size((across, up))
            return self.size((across - self.twisting * v, up + self.twisting * u))
        return self.tidier.written(self.twisting + up * u - across * v)


def _short(value: Expr) -> Expr:
    """With each series that has only numbers in it summed to one constant."""
    number, _ = value.as_independent(*value.free_symbols, as_Add=False)
    return _constant(value) if number.atoms(Function) else value


def _constant(value: Expr) -> Expr:
    """With its numerical factor as one decimal constant."""
    number, rest = value.as_independent(*value.free_symbols, as_Add=False)
    return computed(partial(_summed, number)) * rest if number else S.Zero


def _summed(number: Expr) -> Real:
    return precise.evaluate(number, {}, mp.dps)

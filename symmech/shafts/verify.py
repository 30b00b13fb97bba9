"""Puts the returned curves of a shaft or a bar back into its equations and every condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from operator import add

from sympy import Expr

from symmech.members.model import Stretch
from symmech.members.verify import MemberRoute, Trace, peak_of, read_off, vanishes
from symmech.notation.operations import X
from symmech.sections.shape import Shape
from symmech.sections.torsion import verify as torsion_route
from symmech.sections.torsion.constants import stress_per_torque
from symmech.sections.verify import Outline
from symmech.shafts.model import RodModel
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Point
from symmech.verification.route import Found


class RodRoute(MemberRoute):
    model: RodModel
    _shows_stress = False  # a sharp corner has no finite peak to test

    @property
    def parts(self) -> range:
        return range(1, max(len(span.parts) for span in self.model.spans) + 1)

    @cached_property
    def strain_trace(self) -> Trace:
        return self.state(self.model.pair.movement).derivative

    def _of_part(self, n: int, value: Callable[..., Expr]) -> Trace:
        """A property of the n-th part in parallel, which is zero where there is none."""
        having = (span for span in self.model.spans if len(span.parts) >= n)
        stretches = [Stretch(span.start, span.end, value(span.parts[n - 1])) for span in having]
        return Trace.acting(stretches, self.line)

    def _carried(self, n: int) -> Trace:
        return self._of_part(n, self.model.stiffness) * self.strain_trace

    def laws(self) -> Iterator[Finding]:
        """The theory's own residuals cannot catch a wrong law, so these say it another way."""
        yield from super().laws()
        carried = reduce(add, map(self._carried, self.parts))
        yield vanishes("the parts carry the effort", carried - self.state(self.model.pair.effort))
        yield vanishes("(K u')' + q = 0", carried.derivative + self.of(self.model.theory.load))
        if not self.model.restraints:
            moved = self.state(self.model.pair.movement).on(self.line.start)
            yield check("the left end is the datum", moved.is_zero())
        for load in self.model.point_loads:
            if load.drive:
                power, speed = map(self.point, load.drive)
                yield agree("power is torque times speed", self.point(load.value) * speed, power)
        yield from self._sections()

    def _sections(self) -> Iterator[Finding]:
        for span in self.model.spans:
            middle = self.point.moved({X: (span.start + span.end) / 2})
            for part in span.parts:
                if part.shape:
                    yield from self._section(
                        part.shape, middle(self.model.of_shape(part.shape)), middle
                    )

    def _section(self, shape: Shape, used: float, there: Point) -> Iterator[Finding]:
        what = f"{shape.key}: by a second route"
        if not self.model.pair.turns:
            yield agree(f"{what}, A", used, Outline(shape, there).area, 1e-7)
            return
        torsion = torsion_route.twisting(shape, there)
        yield agree(f"{what}, J", used, torsion.constant, torsion.tolerance)
        if self._shows_stress:
            peak, expected = there(stress_per_torque(shape)), torsion.stress_per_torque
            yield agree(f"{what}, its peak stress", peak, expected, torsion.peak_tolerance)

    def axial_force(self, found: Found, x: float, part: int = 0) -> Finding:
        return self.value(
            found, self._carried(part) if part else self.state(self.model.pair.effort), x
        )

    def strain(self, found: Found, x: float) -> Finding:
        return self.value(found, self.strain_trace, x)

    torque, twist_rate = axial_force, strain
    displacement = read_off("displacement")
    twist = read_off("twist")
    max_axial_force, max_axial_force_at = peak_of("axial_force")
    max_torque, max_torque_at = peak_of("torque")
    max_displacement, max_displacement_at = peak_of("displacement")
    max_twist, max_twist_at = peak_of("twist")

    def _stress(self, n: int) -> Trace:
        if not self.model.pair.turns:
            return self._of_part(n, lambda part: part.factor) * self.strain_trace
        self._shows_stress = True
        return self._of_part(n, lambda part: stress_per_torque(part.shape)) * self._carried(n)

    def stress(self, found: Found, x: float, part: int = 0) -> Finding:
        return self.value(found, self._stress(part or 1), x)

    def max_stress(self, found: Found) -> Finding:
        return self.greatest(found, [*map(self._stress, self.parts)], "max_stress")

    def max_shear_stress(self, found: Found) -> Finding:
        stresses = [*map(self._stress, self.parts)]
        return self.greatest(found, stresses, "max_shear_stress", signed=False)

    def max_stress_at(self, found: Found) -> Finding:
        return self.greatest_at(found, [*map(self._stress, self.parts)])

    shear_stress, max_shear_stress_at = stress, max_stress_at

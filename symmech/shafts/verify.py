"""Puts the returned curves of a shaft or a bar back into its equations and every condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from sympy import Expr

from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.core.member import Stretch
from symmech.core.quantity import Answer
from symmech.notation.operations import X
from symmech.notation.text import text
from symmech.sections.shape import Shape
from symmech.sections.torsion.constants import stress_per_torque
from symmech.sections.torsion.verify import twisting
from symmech.sections.verify import Outline
from symmech.shafts.model import BAR, RodModel, Support
from symmech.verification.along import MemberRoute, Trace, number, peak_of, read_off
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Point
from symmech.verification.route import Found


class RodRoute(MemberRoute):
    def __init__(
        self,
        point: Point,
        answer: Callable[..., Answer],
        model: RodModel,
        probed: Callable[[Expr], RodRoute],
    ) -> None:
        """`probed(at)` is the route of the same member, with a unit load as its only one."""
        super().__init__(point, answer, model.line)
        self.model, self.probed, self.is_bar = model, probed, model.terms is BAR
        self.force = self.trace("axial_force" if self.is_bar else "torque")
        self.movement = self.trace(model.terms.movement)
        self.strain_trace = Trace(self.line, [u.diff(X) for u in self.movement.pieces])
        self._shows_stress = False  # a sharp corner has no finite peak to test
        self.parts = range(1, max(len(span.parts) for span in model.spans) + 1)

    def _of_part(self, n: int, value: Callable[..., Expr]) -> Trace:
        """A property of the n-th part in parallel, which is zero where there is none."""
        having = (span for span in self.model.spans if len(span.parts) >= n)
        stretches = [Stretch(span.start, span.end, value(span.parts[n - 1])) for span in having]
        return Trace.acting(stretches, self.line)

    def _carried(self, n: int) -> Trace:
        return self._of_part(n, self.model.stiffness) * self.strain_trace

    def _supports(self, station: Station) -> list[Support]:
        return [support for support in self.model.supports if self.line[support.at] is station]

    def _reaction(self, station: Station) -> Frac:
        if not self._supports(station):
            return self.field.zero
        return self.field(self.returned("reaction", station.expr))

    def _applied(self, station: Station) -> Frac:
        here = (load for load in self.model.point_loads if self.line[load.at] is station)
        return sum((self.field(load.value) for load in here), self.field.zero)

    def laws(self) -> Iterator[Finding]:
        line, N = self.line, self.force.pieces
        q = Trace.acting(self.model.spread_loads, line).pieces
        shares = [self._carried(n).pieces for n in self.parts]
        each = range(len(q))
        yield self.along("equilibrium", (N[k].diff(X) + q[k] for k in each))
        yield self.along("Hooke's law", (N[k] - sum(share[k] for share in shares) for k in each))
        for station in line.chain:
            reaction, where = self._reaction(station), f"at {text(station.expr)}"
            unbalanced = self.force.jump(station) + self._applied(station) + reaction
            yield check(f"balance {where}", unbalanced.is_zero())
            if station not in (line.start, line.end):
                yield check(f"continuity {where}", self.movement.jump(station).is_zero())
            if supports := self._supports(station):
                yield self.held(supports, self.movement, reaction)
        if not self.model.supports:
            yield check("the left end is the datum", self.movement.on(line.start).is_zero())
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
                    yield from self._section(part.shape, middle(self.model.geometry(part)), middle)

    def _section(self, shape: Shape, used: float, there: Point) -> Iterator[Finding]:
        what = f"{shape.key}: by a second route"
        if self.is_bar:
            yield agree(f"{what}, A", used, Outline(shape, there).area, 1e-7)
            return
        torsion = twisting(shape, there)
        yield agree(f"{what}, J", used, torsion.constant, torsion.tolerance)
        if self._shows_stress:
            peak, expected = there(stress_per_torque(shape)), torsion.stress_per_torque
            yield agree(f"{what}, its peak stress", peak, expected, torsion.peak_tolerance)

    def reaction(self, found: Found, at: float) -> Finding:
        return self.balances(found, self._reaction(self.station(at)), self.force)

    def axial_force(self, found: Found, x: float, part: int = 0) -> Finding:
        return self.value(found, self._carried(part) if part else self.force, x)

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
        if self.is_bar:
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

    def strain_energy(self, found: Found) -> Finding:
        works = []
        for station in self.line.chain:
            if load := self._applied(station):
                works.append(number(load * self.movement.on(station)))
            supports, reaction = self._supports(station), self._reaction(station)
            works.append(self.support_work(supports, self.movement, reaction))
        spread = Trace.acting(self.model.spread_loads, self.line)
        return self.work(found, works, spread * self.movement)

    def spring_rate(self, found: Found, at: float) -> Iterator[Finding]:
        probed = self.probed(found.point.exact(found.arguments[0]))
        return self.rate(found, at, probed, self.model.terms.movement)

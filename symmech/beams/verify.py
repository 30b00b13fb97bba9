"""Puts a beam's returned curves back into its differential equations and every condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from sympy import Expr

from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.beams.model import BeamModel, Restraint
from symmech.core.quantity import Answer
from symmech.notation.operations import X
from symmech.notation.text import text
from symmech.sections.verify import Outline
from symmech.verification.along import MemberRoute, Trace, number, peak_of, read_off
from symmech.verification.findings import Finding, agree, check
from symmech.verification.points import Point
from symmech.verification.route import Found


class BeamRoute(MemberRoute):
    def __init__(
        self,
        point: Point,
        answer: Callable[..., Answer],
        model: BeamModel,
        probed: Callable[[Expr], BeamRoute],
    ) -> None:
        """`probed(at)` is the route of the same beam, with a unit force as its only load."""
        super().__init__(point, answer, model.line)
        self.model, self.probed = model, probed

    def laws(self) -> Iterator[Finding]:
        model, line = self.model, self.line
        V, M, theta, slope, y = (
            self.trace(name).pieces
            for name in ("shear", "moment", "rotation", "slope", "deflection")
        )
        q = Trace.acting(model.spread_loads, line).pieces
        EI = Trace.acting(model.rigidity, line).pieces
        per_GA = Trace.acting(model.shear_rigidity, line, -1).pieces
        each = range(len(q))
        yield self.along("V' = q", (V[k].diff(X) - q[k] for k in each))
        yield self.along("M' = V", (M[k].diff(X) - V[k] for k in each))
        yield self.along("EI theta' = M", (EI[k] * theta[k].diff(X) - M[k] for k in each))
        yield self.along("slope = y'", (y[k].diff(X) - slope[k] for k in each))
        yield self.along(
            "y' = theta - V/GA", (slope[k] - theta[k] + V[k] * per_GA[k] for k in each)
        )
        for station in line.chain:
            yield from self._conditions(station)
        yield from self._sections()

    def _supports(self, station: Station, turns: bool) -> list[Restraint]:
        here = (r for r in self.model.restraints if self.line[r.at] is station)
        return [restraint for restraint in here if restraint.turns == turns]

    def _reaction(self, station: Station, turns: bool) -> Frac:
        if not self._supports(station, turns):
            return self.field.zero
        return self.field(self.returned("reaction_moment" if turns else "reaction", station.expr))

    def _applied(self, station: Station, turns: bool) -> Frac:
        here = (load for load in self.model.point_loads if self.line[load.at] is station)
        return sum((self.field(p.value) for p in here if p.turns == turns), self.field.zero)

    def _conditions(self, station: Station) -> Iterator[Finding]:
        V, M, theta, y = map(self.trace, ("shear", "moment", "rotation", "deflection"))
        force = self._applied(station, False) + self._reaction(station, False)
        couple = self._applied(station, True) + self._reaction(station, True)
        residuals = {
            "balance of forces": V.jump(station) - force,
            "balance of moments": M.jump(station) + couple,
        }
        if station not in (self.line.start, self.line.end):
            residuals["continuous deflection"] = y.jump(station)
            if any(self.line[hinge] is station for hinge in self.model.hinges):
                residuals["no moment in the hinge"] = M.on(station)
            else:
                residuals["continuous rotation"] = theta.jump(station)
        for law, residual in residuals.items():
            yield check(f"{law} at {text(station.expr)}", residual.is_zero())
        for turns, movement in ((False, y), (True, theta)):
            if supports := self._supports(station, turns):
                yield self.held(supports, movement, self._reaction(station, turns))

    def _sections(self) -> Iterator[Finding]:
        for stretch in (stretch for stretch in self.model.rigidity if stretch.shape):
            middle = self.point.moved({X: (stretch.start + stretch.end) / 2})
            outline, what = Outline(stretch.shape, middle), f"{stretch.shape.key}: by quadrature"
            yield agree(f"{what}, I", middle(stretch.shape.I_x), outline.I_x, 1e-7)
            fibre = max(abs(edge - outline.centroid[1]) for edge in outline.bounds(1))
            if outline.strokes:
                yield agree(f"{what}, c", middle(stretch.shape.farthest()), fibre, 1e-7)

    def reaction(self, found: Found, at: float) -> Finding:
        return self.balances(found, self._reaction(self.station(at), False), self.trace("shear"))

    def reaction_moment(self, found: Found, at: float) -> Finding:
        return self.balances(found, self._reaction(self.station(at), True), self.trace("moment"))

    shear = read_off("shear")
    moment = read_off("moment")
    slope = read_off("slope")
    rotation = read_off("rotation")
    deflection = read_off("deflection")
    max_shear, max_shear_at = peak_of("shear")
    max_moment, max_moment_at = peak_of("moment")
    max_slope, max_slope_at = peak_of("slope")
    max_deflection, max_deflection_at = peak_of("deflection")

    def _stress(self) -> Trace:
        parts = [replace(s, value=s.shape.farthest() / s.shape.I_x) for s in self.model.rigidity]
        return self.trace("moment") * Trace.acting(parts, self.line)

    def max_bending_stress(self, found: Found) -> Finding:
        return self.greatest(found, [self._stress()], "max_bending_stress", signed=False)

    def max_bending_stress_at(self, found: Found) -> Finding:
        return self.greatest_at(found, [self._stress()])

    def contraflexure(self, found: Found, n: int = 1) -> Finding:
        return self.sign_change(found, self.trace("moment"), n)

    def strain_energy(self, found: Found) -> Finding:
        works = []
        for turns, movement in ((False, self.trace("deflection")), (True, self.trace("rotation"))):
            for station in self.line.chain:
                if load := self._applied(station, turns):
                    works.append(number(load * movement.on(station)))
                supports = self._supports(station, turns)
                works.append(self.support_work(supports, movement, self._reaction(station, turns)))
        spread = Trace.acting(self.model.spread_loads, self.line)
        return self.work(found, works, spread * self.trace("deflection"))

    def spring_rate(self, found: Found, at: float) -> Iterator[Finding]:
        return self.rate(
            found, at, self.probed(found.point.exact(found.arguments[0])), "deflection"
        )

"""Puts a beam's returned curves back into its differential equations and every condition."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

from symmech.members.theories.bending import EI, GA, M, V, q, y
from symmech.members.theories.foundation import k
from symmech.members.theory import Variable
from symmech.members.verify import MemberRoute, Trace, peak_of, read_off, vanishes
from symmech.notation.operations import X
from symmech.sections.verify import Outline
from symmech.verification.findings import Finding, agree
from symmech.verification.route import Found


class BeamRoute(MemberRoute):
    names: ClassVar[Mapping[Variable, str]] = {V: "shear", M: "moment"}

    def laws(self) -> Iterator[Finding]:
        """The theory's own residuals cannot catch a wrong law, so these say it another way."""
        yield from super().laws()
        moment, deflection, slope = self.state(M), self.state(y), self.trace("slope")
        load = self.of(q) - self.of(k) * deflection
        shear_strain = moment.derivative * self.of(GA, -1)
        yield vanishes("M'' = q - k y", moment.derivative.derivative - load)
        yield vanishes(
            "EI (y' + M'/GA)' = M", self.of(EI) * (slope + shear_strain).derivative - moment
        )
        yield vanishes("the slope is y'", deflection.derivative - slope)
        yield from self._sections()

    def _sections(self) -> Iterator[Finding]:
        for stretch in self.model.properties[EI]:
            if stretch.shape is None:
                continue
            middle = self.point.moved({X: (stretch.start + stretch.end) / 2})
            outline, what = Outline(stretch.shape, middle), f"{stretch.shape.key}: by quadrature"
            yield agree(f"{what}, I", middle(stretch.shape.I_x), outline.I_x, 1e-7)
            fibre = max(abs(edge - outline.centroid[1]) for edge in outline.bounds(1))
            if outline.strokes:
                yield agree(f"{what}, c", middle(stretch.shape.farthest()), fibre, 1e-7)

    def reaction_moment(self, found: Found, at: float) -> Finding:
        return self.reaction(found, at, order=1)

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
        parts = [
            replace(s, value=s.shape.farthest() / s.shape.I_x)
            for s in self.model.properties[EI]
            if s.shape
        ]
        return self.trace("moment") * Trace.acting(parts, self.line)

    def max_bending_stress(self, found: Found) -> Finding:
        return self.greatest(found, [self._stress()], "max_bending_stress", signed=False)

    def max_bending_stress_at(self, found: Found) -> Finding:
        return self.greatest_at(found, [self._stress()])

    def contraflexure(self, found: Found, n: int = 1) -> Finding:
        return self.sign_change(found, self.trace("moment"), n)

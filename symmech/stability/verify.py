"""A column's second route: finite elements for buckling, and a Fourier series for its bow."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from sympy import Expr, Float, Piecewise

from symmech.core.quantity import Answer
from symmech.notation.operations import X
from symmech.sections.verify import Outline
from symmech.stability.elements import Elements
from symmech.stability.model import ColumnModel
from symmech.verification.findings import Finding, agree, check, quoted_law, unchecked
from symmech.verification.points import Point, share
from symmech.verification.route import Found, Route

_MOST_ELEMENTS = 600
_ODD = np.arange(1, 20_000, 2)


@dataclass(frozen=True)
class Estimate:
    """A buckling load, and its relative error: what halving the elements changed."""

    load: float
    error: float
    elements: Elements


class ColumnRoute(Route):
    def __init__(self, point: Point, answer: Callable[..., Answer], model: ColumnModel) -> None:
        super().__init__(point, answer)
        self.model, self.design = model, model.design
        self.length, self.EI = point(model.length), point(model.reference)
        self.pinned_load = math.pi**2 * self.EI / self.length**2
        self.estimate = cache(self._estimate)

    def places(self, rng: random.Random) -> list[Mapping[Expr, Expr]]:
        return [{X: self.point.exact(self.model.length) * share(rng)} for _ in range(2)]

    def laws(self) -> Iterator[Finding]:
        for shape in (stretch.shape for stretch in self.model.rigidity if stretch.shape):
            outline, what = Outline(shape, self.point), f"{shape.key}: by quadrature"
            tensor = [[outline.I_x, outline.I_xy], [outline.I_xy, outline.I_y]]
            about = {
                "x": (shape.I_x, outline.I_x),
                "y": (shape.I_y, outline.I_y),
                None: (shape.principal[1], np.linalg.eigvalsh(tensor)[0]),
            }
            used, expected = about[self.design.axis]
            yield agree(f"{what}, I", self.point(used), expected, 1e-7)
            yield agree(f"{what}, A", self.point(shape.area), outline.area, 1e-7)

    def _number(self, name: str) -> float:
        return self.point(self.returned(name))

    # ---- elastic buckling

    def _estimate(self, n: int) -> Estimate | None:
        stretches = len(self.model.line.chain) - 1
        count = min(8 * (n + 1), _MOST_ELEMENTS // stretches) // 2
        if count * stretches < 2 * n or not count:
            return None
        try:
            rough, fine = (Elements(self.model, self.point, k) for k in (count, 2 * count))
            load = float(fine.loads[n - 1])
            error = max(abs(rough.loads[n - 1] / load - 1), 1e-5)
        except (np.linalg.LinAlgError, IndexError):
            return None
        return Estimate(load, error, fine) if error < 0.02 else None

    def _by_elements(self, load: float, n: int = 1) -> Finding:
        estimate = self.estimate(n)
        if estimate is None:
            return unchecked("finite elements in floats cannot resolve this buckling load")
        return agree("its load is that of finite elements", load, estimate.load, estimate.error)

    def theoretical_end_constant(self, found: Found) -> Finding:
        return self._by_elements(found.value * self.pinned_load)

    def buckling_load(self, found: Found, n: int) -> Finding:
        return self._by_elements(found.value, n)

    def _in_use(self, load: float) -> Finding:
        """A load that should be the elastic one, with the end constant in use."""
        given = self.model.end_constant
        if given is None:
            return self._by_elements(load)
        constant = given if isinstance(given, Expr) else self.returned(f"{given}_end_constant")
        return agree(
            "its load is C times a pinned column's", load / self.pinned_load, self.point(constant)
        )

    def euler_load(self, found: Found) -> Finding:
        return self._in_use(found.value)

    def end_constant(self, found: Found) -> Finding:
        return self._in_use(found.value * self.pinned_load)

    def effective_length(self, found: Found) -> Finding:
        return self._in_use(math.pi**2 * self.EI / found.value**2)

    def conservative_end_constant(self, found: Found) -> Iterator[Finding]:
        yield quoted_law("it is design advice")
        if estimate := self.estimate(1):
            most = min(estimate.load / self.pinned_load * (1 + estimate.error), 1.2)
            yield check("it credits a fixed end with little", 0 < found.value <= most)

    recommended_end_constant = conservative_end_constant

    def characteristic_equation(self, found: Found) -> Iterator[Finding]:
        def size(u: float) -> float:
            return abs(found.point.moved({self.model.u: Float(u)})(found.expr))

        estimates = [estimate for n in (1, 2) if (estimate := self.estimate(n))]
        for estimate in estimates:
            u, gap = math.pi * math.sqrt(estimate.load / self.pinned_load), 8 * estimate.error
            beside = max(size(u * (1 - gap)), size(u * (1 + gap)))
            yield check("it vanishes at a buckling load of finite elements", size(u) < beside / 3)
        if not estimates:
            yield self._by_elements(math.nan)

    def mode(self, found: Found, x: float, n: int = 1) -> Iterator[Finding]:
        shape, estimate = self.returned("mode", X, n), self.estimate(n)
        if estimate is None:
            yield self._by_elements(math.nan, n)
            return
        elements = estimate.elements
        values = self.point.over(shape, {X: elements.places})
        # A repeated load has several modes, and any sum of them is one.
        alike = elements.modes[:, abs(elements.loads / estimate.load - 1) < 10 * estimate.error]
        left = values - alike @ np.linalg.lstsq(alike, values, rcond=None)[0]
        yield check("it is the mode of finite elements", abs(left).max() < 0.01 * abs(values).max())
        here = float(self.point.over(shape, {X: x}))
        yield found.equals(here, "it lies on that mode", scale=abs(values).max())
        if waves := self._largest_wave(shape, estimate.load):
            yield agree("its largest wave has amplitude 1", waves, 1, 2 * estimate.error)

    def _largest_wave(self, shape: Expr, load: float) -> float:
        """A sin kx + B cos kx has y'' = -B k^2 and y''' = -A k^3 where it starts."""
        pieces = [piece for piece, _ in shape.args] if isinstance(shape, Piecewise) else [shape]
        largest = 0.0
        for piece, (start, end) in zip(pieces, pairwise(self.model.positions), strict=False):
            middle = self.point((start + end) / 2)
            EI = next(s.value for s in self.model.rigidity if self.point(s.end) > middle)
            k, there = (
                math.sqrt(load / self.point(EI)),
                self.point.moved({X: self.point.exact(start)}),
            )
            largest = max(largest, *(abs(there(piece.diff(X, n))) / k**n for n in (2, 3)))
        return largest

    # ---- design

    def _given(self, key: str) -> float:
        return self.point(getattr(self.design, key))

    @cached_property
    def _euler(self) -> float:
        return self._number("euler_load")

    @cached_property
    def _squash(self) -> float:
        return self._given("strength") * self._given("area")

    @cached_property
    def _slenderness(self) -> float:
        return self.length * math.sqrt(self._given("area") / self._given("second_moment"))

    @cached_property
    def _critical(self) -> float:
        if self.design.strength is None or self._euler <= self._squash / 2:
            return self._euler
        return self._parabola

    @property
    def _parabola(self) -> float:
        return self._squash - self._squash**2 / (4 * self._euler)

    def radius_of_gyration(self, found: Found) -> Finding:
        return agree(
            "A k^2 = I", self._given("area") * found.value**2, self._given("second_moment")
        )

    def slenderness(self, found: Found) -> Finding:
        return found.equals(self._slenderness, "it is l sqrt(A / I)")

    def transition_slenderness(self, found: Found) -> Finding:
        there = self._euler * (self._slenderness / found.value) ** 2
        return agree("Euler's load is half the squash load there", there, self._squash / 2)

    def johnson_load(self, found: Found) -> Finding:
        how = "it lies on the parabola that touches Euler's curve"
        return found.equals(self._parabola, how, scale=self._squash)

    def critical_load(self, found: Found) -> Finding:
        return found.equals(self._critical, "it lies on the column curve")

    def critical_stress(self, found: Found) -> Finding:
        return found.equals(self._critical / self._given("area"), "it lies on the column curve")

    # ---- an eccentric load

    def _bow(self, load_ratio: float, place: float = 0.5) -> float:
        """y / e of a pinned column, at a share of its length, under this share of Euler's load."""
        terms = load_ratio * np.sin(_ODD * math.pi * place) / (_ODD * (_ODD**2 - load_ratio))
        return float(4 / math.pi * terms.sum())

    @cached_property
    def _fixed_end(self) -> float | None:
        """Where a cantilever is held; None for a pinned column, or for one taken as pinned."""
        clamps = [self.point(r.at) for r in self.model.restraints if r.pair.turns]
        return clamps[0] if clamps and self.model.end_constant is None else None

    @cached_property
    def _fibre(self) -> float:
        if self.design.fibre is not None:
            return self._given("fibre")
        assert self.design.shape is not None
        outline = Outline(self.design.shape, self.point)
        if not outline.strokes:
            return self._number("eccentricity_ratio") * self._kern / self._given("eccentricity")
        reach = [max(abs(edge - outline.centroid[k]) for edge in outline.bounds(k)) for k in (0, 1)]
        if self.design.axis is None and math.isclose(outline.I_x, outline.I_y, rel_tol=1e-8):
            return max(reach)
        about_x = self.design.axis == "x" if self.design.axis else outline.I_x < outline.I_y
        return reach[about_x]

    @property
    def _kern(self) -> float:
        return self._given("second_moment") / self._given("area")

    def _stress(self, load: float, bow: float) -> float:
        moment = load * self._given("eccentricity") * (1 + bow)
        return load / self._given("area") + moment * self._fibre / self._given("second_moment")

    @cached_property
    def _peak(self) -> float:
        return self._bow(self._given("load") / self._euler)

    def deflection(self, found: Found, x: float) -> Finding:
        ratio, e = self._given("load") / self._euler, self._given("eccentricity")
        bow = self._bow(ratio, x / self.length)
        if self._fixed_end is not None:  # half of a pinned column twice as long
            bow = self._peak - self._bow(ratio, 0.5 + abs(x - self._fixed_end) / (2 * self.length))
        return found.equals(e * bow, "by a Fourier series", 1e-6, scale=e * self._peak)

    def max_deflection(self, found: Found) -> Finding:
        return found.equals(self._given("eccentricity") * self._peak, "by a Fourier series", 1e-6)

    def max_moment(self, found: Found) -> Finding:
        moment = self._given("load") * self._given("eccentricity") * (1 + self._peak)
        sign = -1 if self._fixed_end is None else 1
        return found.equals(sign * moment, "it is the load times its offset", 1e-6)

    def eccentricity_ratio(self, found: Found) -> Finding:
        ratio = self._stress(self._given("area"), 0) - 1
        return found.equals(ratio, "it is the bending stress over the direct", 1e-7, scale=1e-6)

    def max_stress(self, found: Found) -> Finding:
        return found.equals(self._stress(self._given("load"), self._peak), "by P/A + M c/I", 1e-6)

    def strut_stress(self, found: Found) -> Finding:
        return found.equals(self._stress(self._given("load"), 0), "by P/A + M c/I", 1e-7)

    def secant_load(self, found: Found) -> Finding:
        if not self._given("eccentricity"):
            return found.equals(min(self._squash, self._euler), "it yields or buckles there")
        nearby = (
            min(found.value * (1 + step), self._euler * (1 - 1e-15)) for step in (-1e-6, 1e-6)
        )
        low, high = (self._stress(load, self._bow(load / self._euler)) for load in nearby)
        return check(
            "the stress reaches the strength there", low <= self._given("strength") <= high
        )

    def strut_slenderness(self, found: Found) -> Finding:
        ratio = self._given("load") / self._euler * (found.value / self._slenderness) ** 2
        return agree("a column so slender bows by 1% of e", self._bow(ratio), 0.01, 1e-6)

    def safety_factor(self, found: Found) -> Finding:
        failure = self._critical
        if self.design.eccentricity is not None and self.design.strength is not None:
            failure = min(failure, self._number("secant_load"))
        return agree(
            "the load times it is the load at failure", found.value * self._given("load"), failure
        )

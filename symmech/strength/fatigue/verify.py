"""Each factor of safety is found afresh by raising the loads until they meet its curve.

The nominal stresses come from the typed loads, by quadrature over the outline, at each fibre
that may be the worse. A static theory is applied to the principal stresses of the tensor.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import Any

import numpy as np

from symmech.core.quantity import Answer
from symmech.core.tables import word_of
from symmech.numeric.bracketing import crossing
from symmech.sections.torsion.reference import Twisting
from symmech.sections.torsion.verify import twisting
from symmech.sections.verify import Outline, gauss
from symmech.strength.fatigue.loads import KEYS, MODES
from symmech.strength.fatigue.model import FatigueModel
from symmech.strength.fatigue.notches import Notch
from symmech.strength.fatigue.tables import KtTable
from symmech.verification.findings import Finding, agree, quoted_law
from symmech.verification.points import Array, Point
from symmech.verification.route import Found, Route

_TOLERANCE = 1e-7
#: The strength at its foot, and the alternating share that it allows at a mean share m.
_CURVES: dict[str, tuple[str, Callable[[float], float]]] = {
    "goodman": ("ultimate", lambda m: 1 - m),
    "soderberg": ("yield", lambda m: 1 - m),
    "gerber": ("ultimate", lambda m: 1 - m * m),
    "asme_elliptic": ("yield", lambda m: math.sin(math.acos(min(m, 1)))),
    "yield": ("yield", lambda m: 1 - m),
}


def _usage(criterion: str, amplitude: float, mean: float) -> float:
    """1 / n, for alternating and mean stresses that are given as shares of their strengths."""
    larger, allowed = max(amplitude, mean), _CURVES[criterion][1]
    if not larger:
        return 0.0

    def room(n: Any) -> float:
        return allowed(float(n) * mean / larger) - float(n) * amplitude / larger

    return larger / float(crossing(room, 0.4, 1 + 1e-13, 13))


def _tension(theory: str, sigma: float, tau: float) -> float:
    """The simple tension that is as severe."""
    low, middle, high = np.linalg.eigvalsh(np.array([[sigma, tau, 0], [tau, 0, 0], [0, 0, 0]]))
    distortion = math.hypot(high - middle, middle - low, high - low) / math.sqrt(2)
    return float({"rankine": high, "tresca": high - low, "von_mises": distortion}[theory])


def _interpolated(table: KtTable, ratios: list[float]) -> float:
    """One axis at a time. A ratio is rounded, so that it can lie on a line beside an empty cell."""
    cells: Any = np.full([len(axis.points) for axis in table.axes], np.nan)
    for cell, hundredths in table.hundredths.items():
        cells[cell] = hundredths / 100
    for axis, ratio in zip(table.axes, ratios, strict=True):
        grid, place = np.array(axis.points, float), round(ratio, 13)
        if np.isinf(grid[-1]) and place > grid[-2]:
            grid, place = -1 / grid, -1 / place
        cells = np.apply_along_axis(lambda row, x, xs: np.interp(x, xs, row), 0, cells, place, grid)
    return float(cells)


def _hole_factor(across: float, along: float) -> float:
    """Series for both potentials are fitted so that points on the hole's edge are free."""
    zeta = np.exp(1j * np.linspace(0, np.pi, 12))[:, None]
    z = across * zeta.real + 1j * along * zeta.imag
    slope = (along * zeta.real + 1j * across * zeta.imag) / zeta
    powers, radius = np.arange(-5, 0), (across + along) / 2

    def force(power: Any) -> Any:  # from a term zeta^power of phi, times z'
        return slope * zeta**-power + z.conj() * power * zeta ** (power - 1)

    matrix = np.hstack([force(powers), zeta**powers])
    remote = radius * (force(1) / 4 + radius * zeta / 2)
    terms = np.linalg.lstsq(matrix, -remote, rcond=None)[0][: len(powers), 0]
    return float((4 * (radius / 4 + terms @ powers) / slope[0, 0]).real)


class FatigueRoute(Route):
    def __init__(self, model: FatigueModel, point: Point, answer: Callable[..., Answer]) -> None:
        super().__init__(point, answer)
        self.model, self._cycles = model, cache(self._stress_cycles)

    def _mode(self, load: str | None) -> str:
        if load is not None:
            return KEYS[load][0] if load in KEYS else word_of(load, "load", MODES)
        return next(iter(self.model.loads or self.model.notched_modes))

    def _given(self, mode: str, word: str) -> float | None:
        value = getattr(self.model.loads.get(mode), word, None)
        return None if value is None else self.point(value)

    # ---- the cycle

    @cached_property
    def _outline(self) -> Outline:
        assert self.model.shape is not None
        return Outline(self.model.shape, self.point)

    @cached_property
    def _twisting(self) -> Twisting:
        assert self.model.shape is not None
        return twisting(self.model.shape, self.point)

    def _tolerance(self, *modes: str) -> float:
        """A torque's stress on a section that warps is known only roughly."""
        if any(self.model.loads[mode].key == "torque" for mode in modes):
            return max(_TOLERANCE, self._twisting.peak_tolerance)
        return _TOLERANCE

    def _per_load(self, mode: str) -> list[float]:
        """The stress under a unit load, at each fibre that counts."""
        notch = self.model.notch
        if self.model.loads[mode].is_stress:
            return [1]
        if notch and mode == "axial" and mode in notch.net:
            width, hole, thickness = map(self.point, notch.sizes)
            return [1 / (width * thickness - hole * thickness)]
        if mode == "axial":
            return [1 / self._outline.area]
        if mode == "torsion":
            return [self._twisting.stress_per_torque]
        if notch and mode in notch.net:
            shaft, hole = map(self.point, notch.sizes)
            t, weights = gauss(24)
            heights, chords = shaft / 2 * np.cos(np.pi * t), shaft * np.sin(np.pi * t)
            second_moment = float(np.pi / 2 * weights @ (heights**2 * (chords - hole) * chords))
            low, high = -shaft / 2, shaft / 2
        else:
            second_moment = self._outline.I_x
            low, high = np.array(self._outline.bounds(1)) - self._outline.centroid[1]
        fibres = {"bottom": [low], "top": [high], None: [low, high]}[self.model.fibre]
        return [-y / second_moment for y in fibres]

    def _stress_cycles(self, mode: str) -> list[Array]:
        """The least and the greatest nominal stress at each fibre."""
        scope, key = self.point.scope, self.model.loads[mode].key
        typed = {
            entry.key.removeprefix(f"{key}."): self.point(scope.plain(entry.expr))
            for entry in scope.entries
            if entry.key.startswith(f"{key}.")
        }
        if "max" in typed:
            ends = np.array([typed["max"], typed["min"]])
        else:
            ends = typed.get("mean", 0) + typed.get("alternating", 0) * np.array([1, -1])
        return [np.sort(ends * stress) for stress in self._per_load(mode)]

    def _of_cycle(self, found: Found, load: str | None, part: Callable[[Array], Any]) -> Finding:
        mode, how = self._mode(load), "from the extremes of the load"
        cycle = max(self._cycles(mode), key=sum)
        return found.equals(part(cycle), how, self._tolerance(mode), 1e-6 * abs(cycle).max())

    def mean_stress(self, found: Found, load: str | None = None) -> Finding:
        return self._of_cycle(found, load, np.mean)

    def alternating_stress(self, found: Found, load: str | None = None) -> Finding:
        return self._of_cycle(found, load, np.std)

    def max_stress(self, found: Found, load: str | None = None) -> Finding:
        return self._of_cycle(found, load, np.max)

    def min_stress(self, found: Found, load: str | None = None) -> Finding:
        return self._of_cycle(found, load, np.min)

    def stress_ratio(self, found: Found, load: str | None = None) -> Finding:
        least, greatest = max(self._cycles(self._mode(load)), key=sum)
        if not greatest:
            return agree("the greatest stress is zero", 1 / found.value, 0)
        return found.equals(least / greatest, "from the extremes of the load", _TOLERANCE, 1e-6)

    # ---- the notch

    def _notch(self, mode: str) -> Notch | None:
        return self.model.notch if self._given(mode, "Kt") is None else None

    def _Kt(self, mode: str) -> float:
        notch = self._notch(mode)
        if notch is None:
            return self._given(mode, "Kt") or 1
        first, second, *rest = map(self.point, notch.sizes)
        table = notch.table(mode)
        if table is None:  # an ellipse's radius of curvature at its end is along^2 / across
            along = math.sqrt(first * second) if notch.name == "edge_notch" else second
            return _hole_factor(first, along)
        ratios = [first / second, rest[0] / second] if len(table.axes) > 1 else [second / first]
        return _interpolated(table, ratios)

    def _Kf(self, mode: str) -> float:
        q = self._given(mode, "q")
        return self._given(mode, "Kf") or float(
            np.interp(1 if q is None else q, [0, 1], [1, self._Kt(mode)])
        )

    def stress_concentration(self, found: Found, load: str | None = None) -> Iterator[Finding]:
        mode = self._mode(load)
        notch, how = self._notch(mode), "it is as given"
        if notch and (table := notch.table(mode)):
            yield quoted_law(table.title)
            how = "it lies in proportion between its table's neighbours"
        elif notch:
            if notch.name == "edge_notch":
                yield quoted_law("an edge notch acts nearly as half of an elliptical hole")
            how = "by fitting potentials to the free edge"
        yield found.equals(self._Kt(mode), how, _TOLERANCE)

    def notch_factor(self, found: Found, load: str | None = None) -> Finding:
        return found.equals(self._Kf(self._mode(load)), "q of the way from 1 to Kt", _TOLERANCE)

    def notch_sensitivity(self, found: Found, load: str | None = None) -> Finding:
        mode = self._mode(load)
        if self._given(mode, "Kf") is None:
            q = self._given(mode, "q")
            return found.equals(1 if q is None else q, "it is as given")
        Kf = (1 - found.value) + found.value * self._Kt(mode)
        return agree("it gives Kf back", Kf, self._Kf(mode), _TOLERANCE)

    def peak_stress(self, found: Found, load: str | None = None) -> Finding:
        mode = self._mode(load)
        peak = self._Kt(mode) * np.abs(self._cycles(mode)).max()
        return found.equals(peak, "from the extremes of the load", self._tolerance(mode))

    # ---- strength and safety

    def _strength(self, name: str, shear: bool) -> float:
        """In shear, unless it is given: the pure shear that is as severe as the tension."""
        material = self.model.material
        if shear and name in material.shear_strengths:
            return self.point(material.shear_strengths[name])
        tensile = self.point(material.strengths[name])
        return tensile / _tension(self.model.theory, 0, 1) if shear else tensile

    def _endurance(self, mode: str) -> float:
        load_factor = self._given(mode, "load_factor")
        specimen = self._strength("endurance", mode == "torsion" and load_factor is None)
        factors = map(self.point, self.model.material.factors.values())
        return math.prod([specimen, load_factor or 1, *factors])

    def endurance_limit(self, found: Found, load: str | None = None) -> Iterator[Finding]:
        yield from self._empirical_strength()
        yield found.equals(self._endurance(self._mode(load)), "it takes every factor once")

    def _empirical_strength(self) -> Iterator[Finding]:
        if self.model.material.estimate:
            yield quoted_law("the ratio of the endurance limit to the ultimate strength")
        if self.model.material.factors:
            yield quoted_law("the factors on the endurance limit")

    def _shares(self, criterion: str, shear: bool) -> tuple[float, float]:
        """The alternating and the mean stress over their strengths, at the worse fibre."""
        strength, on_mean = self._strength(_CURVES[criterion][0], shear), self.model.notch_on_mean
        amplitude, means = 0.0, np.zeros(1)
        for mode in self.model.loads:
            if (mode == "torsion") == shear:
                limit = strength if criterion == "yield" else self._endurance(mode)
                amplitude += self._Kf(mode) * float(np.std(self._cycles(mode)[0])) / limit
                raised = 1 if on_mean == "none" else {"kt": self._Kt, "kf": self._Kf}[on_mean](mode)
                means = means + raised * np.mean(self._cycles(mode), axis=1) / strength
        return amplitude, max(0, *(abs(means) if shear or criterion == "yield" else means))

    def _equivalent(self, found: Found, criterion: str, shear: bool) -> Finding:
        criterion = word_of(criterion, "criterion", _CURVES)
        usage = _usage(criterion, *self._shares(criterion, shear))
        steady = usage * self._strength(_CURVES[criterion][0], shear)
        tolerance = self._tolerance("torsion") if shear else _TOLERANCE
        return found.equals(steady, "it is as far from the curve as the cycle is", tolerance)

    def equivalent_stress(self, found: Found, criterion: str) -> Finding:
        return self._equivalent(found, criterion, shear=False)

    def equivalent_shear_stress(self, found: Found, criterion: str) -> Finding:
        return self._equivalent(found, criterion, shear=True)

    def _combined(self, criterion: str) -> float:
        theory = self.model.theory
        normal, shear = self._shares(criterion, False), self._shares(criterion, True)
        if theory == "von_mises" and criterion != "yield":
            return _usage(criterion, *np.hypot(normal, shear))
        alone = _usage(criterion, *normal), _usage(criterion, *shear)
        if theory == "von_mises":
            return _tension(theory, alone[0], alone[1] / _tension(theory, 0, 1))
        if "torsion" not in self.model.loads or len(self.model.loads) == 1:
            return max(alone)
        tensile, in_shear = (self._strength(_CURVES[criterion][0], s) for s in (False, True))
        limit = tensile if theory == "rankine" else _tension(theory, 0, in_shear)
        return max(*alone, _tension(theory, alone[0] * tensile, alone[1] * in_shear) / limit)

    def safety_factor(self, found: Found, criterion: str) -> Iterator[Finding]:
        criterion = word_of(criterion, "criterion", _CURVES)
        if criterion != "yield":
            yield quoted_law("its curve")
            yield from self._empirical_strength()
        usage = self._combined(criterion)
        how = "the loads times it just reach the curve"
        yield found.equals(
            1 / usage if usage else math.inf, how, self._tolerance(*self.model.loads)
        )

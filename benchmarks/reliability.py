"""The interference of two Weibull distributions by quadrature, beside SciPy's."""

from __future__ import annotations

from functools import partial

from scipy import integrate, stats

from benchmarks.timing import best_time, ms, table
from symmech.strength.reliability.quadrature import interference

SHAPE = 12


def ours(ratio: float) -> float:
    return interference(("weibull", 0, 300 * ratio, SHAPE), ("weibull", 0, 300, SHAPE))[0]


def scipy_quad(ratio: float) -> float:
    strength, stress = (stats.weibull_min(SHAPE, scale=300 * k) for k in (ratio, 1))
    ends = 0, stress.isf(1e-30)
    found = integrate.quad(lambda x: stress.pdf(x) * strength.cdf(x), *ends, epsabs=0, epsrel=1e-12)
    return float(found[0])


def run() -> None:
    rows = []
    for ratio in (1.5, 3, 10):
        exact = 1 / (1 + ratio**SHAPE)
        row = [f"{exact:.1e}"]
        for method in (ours, scipy_quad):
            row += [ms(best_time(partial(method, ratio))), f"{abs(method(ratio) / exact - 1):.0e}"]
        rows.append(row)
    header = ["chance of failure", "symmech", "its error", "SciPy quad", "its error"]
    table(header, rows)

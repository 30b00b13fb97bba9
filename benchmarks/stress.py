"""Principal stresses: deriving them, and evaluating them beside NumPy."""

from __future__ import annotations

import numpy as np

import symmech as sm
from benchmarks.timing import best_time, ms, table

COMPONENTS = ("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_yz", "tau_zx")
PLACES = ((0, 3, 5), (3, 1, 4), (5, 4, 2))
CASES = {"plane stress": ("sigma_x", "sigma_y", "tau_xy"), "six components": COMPONENTS}
STATES = 100_000


def _row(name: str, names: tuple[str, ...]) -> list[str]:
    def ours() -> list[sm.Result]:
        solution = sm.Stress(**{c: c for c in names}, real=names).solve()
        return [solution.find(f"principal({n})") for n in (1, 2, 3)]

    drawn = np.random.default_rng(0).normal(size=(6, STATES))
    drawn *= np.array([[c in names] for c in COMPONENTS])
    used = [drawn[COMPONENTS.index(c)] for c in names]
    tensors = drawn[np.array(PLACES)].transpose(2, 0, 1)
    functions = [result.function(*names) for result in ours()]
    found = np.array([function(*used) for function in functions])
    gap = abs(found - np.linalg.eigvalsh(tensors).T[::-1]).max()
    times = ours, lambda: [f(*used) for f in functions], lambda: np.linalg.eigvalsh(tensors)
    return [name, *(ms(best_time(work)) for work in times), f"{gap:.0e}"]


def run() -> None:
    header = ["state", "derive", f"{STATES:,} states", "NumPy", "largest gap"]
    table(header, [_row(name, names) for name, names in CASES.items()])

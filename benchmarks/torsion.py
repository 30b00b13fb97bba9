"""The torsion constant of polygons, against sectionproperties' finite elements."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence

import symmech as sm
from benchmarks.timing import best_time, ms, table
from symmech.sections.torsion.polygon.fit import fitted

Ring = Sequence[tuple[float, float]]

FOUR_DIGITS = 1e-4


def _block(left: float, bottom: float, right: float, top: float) -> Ring:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _mirrored(right: Ring) -> Ring:
    return [*right, *((-x, y) for x, y in reversed(right))]


def _slotted(gap: float) -> Ring:
    return _mirrored([(1, 0), (1, 2), (gap / 2, 2), (gap / 2, 1)])


COMPARED: dict[str, tuple[Ring, ...]] = {
    "L, 2 x 2 less 1 x 1": ([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)],),
    "T, 100 x 100 x 20": (_mirrored([(10, 0), (10, 80), (50, 80), (50, 100)]),),
    "box, 100 x 60 x 10": (_block(0, 0, 100, 60), _block(10, 10, 90, 50)),
}
HARD: dict[str, tuple[Ring, ...]] = {
    "W760 x 220": (
        _mirrored([(133, 0), (133, 30), (8.25, 30), (8.25, 749), (133, 749), (133, 779)]),
    ),
    "channel, 200 x 75 x 2": (
        [(0, 0), (75, 0), (75, 2), (2, 2), (2, 198), (75, 198), (75, 200), (0, 200)],
    ),
    "box, 200 x 100 x 0.5": (_block(0, 0, 200, 100), _block(0.5, 0.5, 199.5, 99.5)),
    "slot, 1,000 times as deep as wide": (_slotted(0.001),),
}


def _ours(rings: tuple[Ring, ...]) -> tuple[float, float]:
    fitted.cache_clear()
    section = {"shape": "polygon", "points": rings[0], "holes": rings[1:]}
    solution = sm.Section(section=section).solve()
    return float(solution.torsion_constant), float(solution.torsion_constant_error)


def _peer(rings: tuple[Ring, ...], constant: float) -> tuple[float, int, float]:
    """Time, elements and error of the first mesh with four digits, or of the last that is tried."""
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    outline = Polygon(rings[0], rings[1:])
    for parts in (250, 500, 1000, 2000, 4000):
        start = time.perf_counter()
        section = Section(Geometry(outline).create_mesh(outline.area / parts))
        section.calculate_geometric_properties()
        section.calculate_warping_properties()
        seconds, error = time.perf_counter() - start, abs(float(section.get_j()) / constant - 1)
        if error < FOUR_DIGITS:
            break
    return seconds, len(section.elements), error


def _row(name: str, rings: tuple[Ring, ...], repeats: int) -> tuple[list[str], float, float]:
    constant, error = _ours(rings)
    seconds = best_time(lambda: _ours(rings), repeats)
    digits = math.floor(-math.log10(error))
    return [name, f"{constant:.{digits}g}", str(digits), ms(seconds)], constant, seconds


def run() -> None:
    rows = []
    for name, rings in COMPARED.items():
        row, constant, seconds = _row(name, rings, 5)
        theirs, elements, error = _peer(rings, constant)
        over = "over " * (error >= FOUR_DIGITS)
        mesh = f"{over}{ms(theirs)} ({elements:,} elements: error {error:.1e})"
        rows.append([*row, mesh, f"{over}{theirs / seconds:.0f}"])
    header = ["outline", "J", "digits", "symmech"]
    table([*header, "sectionproperties, to 4 digits", "ratio"], rows)
    table(header, [_row(name, rings, 1)[0] for name, rings in HARD.items()])

"""Section properties, against SymPy's polygons and the mesh of sectionproperties."""

from __future__ import annotations

from functools import partial

import sympy

import symmech as sm
from benchmarks.timing import best_time, ms, table

b, h, t = sympy.symbols("b h t", positive=True)
ANGLE = [(0, 0), (b, 0), (b, t), (t, t), (t, h), (0, h)]
NUMBERS = [(0, 0), (60, 0), (60, 10), (10, 10), (10, 90), (0, 90)]


def ours(points: list) -> object:
    solution = sm.Section(section={"shape": "polygon", "points": points}).solve()
    return solution.I_x, solution.I_y, solution.I_xy


def by_sympy(points: list) -> object:
    return [sympy.factor(moment) for moment in sympy.Polygon(*points).second_moment_of_area()]


def by_mesh(points: list) -> object:
    from sectionproperties.analysis import Section
    from sectionproperties.pre.geometry import Geometry
    from shapely import Polygon

    section = Section(Geometry(Polygon(points)).create_mesh([0]))
    section.calculate_geometric_properties()
    return section.get_ic()


def run() -> None:
    def timed(method: object, points: list) -> str:
        return ms(best_time(partial(method, points), 3))  # type: ignore[arg-type]

    rows = [
        ["angle, in symbols", timed(ours, ANGLE), timed(by_sympy, ANGLE), "numbers only"],
        ["angle, in numbers", *(timed(method, NUMBERS) for method in (ours, by_sympy, by_mesh))],
    ]
    table(["second moments", "symmech", "SymPy Polygon", "sectionproperties"], rows)

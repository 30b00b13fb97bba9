"""Thin walls: strips, cells and fins."""

import math
import random

import numpy as np
import pytest

import symmech as sm
from tests.helpers import same

BOX = {"A": [0, 0], "B": ["b", 0], "C": ["b", "h"], "D": [0, "h"]}
TWO = {"A": [0, 0], "B": ["a", 0], "C": ["b", 0], "D": ["b", "h"], "E": ["a", "h"], "F": [0, "h"]}


def section(nodes, *walls, **keys):
    """A wall is "AB", or ("AB", further keys)."""
    pairs = ((wall, {}) if isinstance(wall, str) else wall for wall in walls)
    tables = [{"start": ends[0], "end": ends[1], **more} for ends, more in pairs]
    return {"shape": "thin_walled", "nodes": nodes, "walls": tables, "thickness": "t", **keys}


def solved(shape, **keys):
    return sm.Section(section=shape, **keys).solve()


@pytest.mark.parametrize(
    ("shape", "constant", "stress"),
    [
        (section(BOX, "AB", "CB", "CD", "AD"), "2 b^2 h^2 t/(b + h)", "T/(2 b h t)"),
        (section(BOX, "AB", "BC", "CD"), "(2 b + h) t^3/3", "3 T/((2 b + h) t^2)"),
        (
            section(BOX, "AB", "BC", "CD", correction="C"),
            "C (2 b + h) t^3/3",
            "3 T/(C (2 b + h) t^2)",
        ),
        (
            section(BOX | {"E": [0, 0]}, "AB", "BC", "CD", "DE"),
            "2 (b + h) t^3/3",
            "3 T/(2 (b + h) t^2)",
        ),
        (
            section({"A": [0, "R"], "B": [0, "-R"]}, ("AB", {"angle": "180 deg"}), "AB"),
            "pi^2 R^3 t/(pi + 2)",
            "T/(pi R^2 t)",
        ),
        (
            section(
                {"A": [0, "R"], "B": [0, "-R"]},
                ("AB", {"angle": "-pi"}),
                ("AB", {"centre": [0, 0]}),
                "AB",
            ),
            "2 pi R^3 t",
            "T/(2 pi R^2 t)",
        ),
        (
            section({"A": [0, 0], "B": ["3 a", 0], "C": [0, "4 a"]}, "AB", "BC", "CA"),
            "12 a^3 t",
            "T/(12 a^2 t)",
        ),
    ],
)
def test_textbook_forms(shape, constant, stress):
    solution = solved(shape)
    assert same(solution.torsion_constant, constant)
    assert same(solution.max_torsion_stress, stress)
    assert solution.derivation(["max_torsion_stress"]).verify()


def test_fins_inside_and_out_add_their_own_stiffness():
    nodes = BOX | {"E": ["b + c", 0], "M": ["b/2", 0], "N": ["b/2", "h/3"]}
    solution = solved(section(nodes, "AE", "BC", "CD", "DA", "MN"), twist_rate="theta")
    assert same(solution.torsion_constant, "2 b^2 h^2 t/(b + h) + (c + h/3) t^3/3")
    assert same(solution.wall_stress("B", "E"), "G theta t")
    assert solution.wall_flow("M", "N") == 0
    assert same(solution.wall_flow("D", "C"), "-G theta b h t/(b + h)")


@pytest.mark.parametrize(
    ("shape", "constant"),
    [
        (
            {"shape": "i_section", "flange_thickness": "f", "web_thickness": "w"},
            "(2 b f^3 + (h - 2 f) w^3)/3",
        ),
        (
            {"shape": "h_section", "flange_thickness": "f", "web_thickness": "w"},
            "(2 h f^3 + (b - 2 f) w^3)/3",
        ),
        (
            {"shape": "t_section", "flange_thickness": "f", "web_thickness": "w"},
            "(b f^3 + (h - f) w^3)/3",
        ),
        ({"shape": "angle", "thickness": "t"}, "(b + h - t) t^3/3"),
        ({"shape": "box", "thickness": "t"}, "2 t (b - t)^2 (h - t)^2/(b + h - 2 t)"),
    ],
)
def test_named_shapes_taken_as_thin(shape, constant):
    solution = solved({"width": "b", "height": "h", **shape}, method="thin_walled")
    assert same(solution.torsion_constant, constant)


def by_warping(nodes, walls):
    """With the nodes' warping as the unknowns, which needs no cells. For G theta = 1."""
    index = {name: k for k, name in enumerate(nodes)}
    rise, stiffness, sweep = np.zeros((len(walls), len(nodes))), [], []
    for row, (start, end, thickness) in enumerate(walls):
        (x, y), (u, v) = nodes[start], nodes[end]
        rise[row, [index[start], index[end]]] = -1, 1
        stiffness.append(thickness / math.hypot(u - x, v - y))
        sweep.append(x * v - y * u)
    root = np.sqrt(stiffness)
    warping = np.linalg.lstsq(rise * root[:, None], -root * sweep, rcond=None)[0]
    flows = stiffness * (rise @ warping + sweep)
    fins = sum(
        t**4 / k / 3 for (*_, t), k, q in zip(walls, stiffness, flows, strict=True) if abs(q) < 1e-9
    )
    return flows @ sweep + fins, flows


@pytest.mark.parametrize("seed", range(8))
def test_random_grids_of_cells(seed):
    rng = random.Random(seed)
    xs, ys = (sorted(rng.sample(range(-40, 40, 3), count)) for count in (5, 4))
    grid = {f"N{i}{j}": [x, y] for i, x in enumerate(xs) for j, y in enumerate(ys)}
    pairs = [
        (f"N{i}{j}", f"N{i + a}{j + 1 - a}") for i in range(5) for j in range(4) for a in (0, 1)
    ]
    walls = [
        (*rng.sample(pair, 2), rng.randint(1, 9) / 16)
        for pair in pairs
        if pair[1] in grid and rng.random() < 0.8
    ]
    nodes = {name: grid[name] for wall in walls for name in wall[:2]}
    tables = [dict(zip(("start", "end", "thickness"), wall, strict=True)) for wall in walls]
    solution = solved({"shape": "thin_walled", "nodes": nodes, "walls": tables}, twist_rate=1, G=1)
    constant, flows = by_warping(nodes, walls)
    assert float(solution.torsion_constant) == pytest.approx(constant)
    assert [float(solution.wall_flow(a, b)) for a, b, _ in walls] == pytest.approx(flows, abs=1e-9)
    peak = max(abs(q) / t if abs(q) > 1e-9 else t for q, (*_, t) in zip(flows, walls, strict=True))
    assert float(solution.max_torsion_stress) == pytest.approx(peak)


def test_an_open_order_is_named_and_values_settle_it():
    shape = section(TWO, "AC", "CD", "DF", "FA", "BE")
    with pytest.raises(sm.SymmechError, match="a < b"):
        solved(shape).find("torsion_constant")
    values = {"a": 200, "b": 300, "h": 100, "t": 4}
    for keys in ({}, {"assume": ["a < b"]}):
        found = solved(shape, values=values, **keys).find("torsion_constant")
        assert found.value == pytest.approx(1.80870e7, rel=1e-5)


def test_centre_line_properties():
    ring = solved(section({"A": ["R", 0]}, ("AA", {"centre": [0, 0]})))
    assert same(ring.area, "2 pi R t") and same(ring.I_x, "pi R^3 t")
    assert same(solved(section(BOX, "AB", "AD", "DC")).centroid_x, "b^2/(2 b + h)")


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (section(BOX, "AC", "BD"), "crosses"),
        (section(BOX, "AB", "BA", "CD"), "overlaps"),
        (section(BOX, "AB", "CX"), 'no node "X"'),
        (section(BOX, "AB", "BC"), 'no wall ends at "D"'),
        (section(BOX, "AA", "BC", "CD"), "no length"),
        (section(BOX, ("AB", {"centre": [0, "h"]}), "CD"), "as far from"),
        (section(BOX, ("AB", {"centre": ["b/2", 0], "angle": "pi/2"}), "CD"), "does not reach"),
        (section(BOX, ("AB", {"thickness": -1}), "CD"), "positive"),
        (section(BOX, ("AB", {"thicknes": 1}), "CD"), 'Did you mean "thickness"'),
    ],
)
def test_bad_walls_are_refused(shape, words):
    with pytest.raises(sm.SymmechError, match=words):
        solved(shape)

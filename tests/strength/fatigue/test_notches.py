"""Kt from the tables and from the elliptical hole."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.interpolate import RegularGridInterpolator

import symmech as sm
from symmech.strength.fatigue.lookup import LOOKUPS
from symmech.strength.fatigue.tables import NUMBERS, table
from tests.helpers import same


def shaft(kind, D="D", d="d", r="r", **more):
    notch = {"type": kind, "large_diameter": D, "small_diameter": d, "radius": r}
    return sm.Fatigue(notch=notch, **more)


def test_all_eight_tables_ship_with_their_printed_cells():
    counts = [len(table(name).hundredths) for name in NUMBERS]
    assert counts == [11, 10, 80, 90, 40, 90, 90, 76]


@pytest.mark.parametrize(
    ("kind", "mode", "D", "r", "printed"),
    [
        ("shoulder", "axial", 2, 0.2, "1.64"),
        ("shoulder", "bending", 6, 0.02, "3.04"),
        ("shoulder", "torsion", 1.33, 0.3, "1.16"),
        ("groove", "axial", 1.3, 0.08, "2.46"),  # beside an empty cell
        ("groove", "bending", 1.12, 0.12, "1.75"),
        ("groove", "torsion", 2, 0.24, "1.26"),
    ],
)
def test_a_grid_point_gives_the_printed_value(kind, mode, D, r, printed):
    assert shaft(kind, D, 1, r).solve().stress_concentration(mode) == sympy.Rational(printed)


@pytest.mark.parametrize("name", NUMBERS)
def test_exact_and_array_interpolation_agree_with_scipy(name):
    data, rng = table(name), np.random.default_rng(1)
    grids = [[float(p) for p in axis.points if p != np.inf] for axis in data.axes]
    cells = np.full([len(grid) for grid in grids], np.nan)
    for cell in np.ndindex(cells.shape):
        cells[cell] = data.hundredths.get(cell, np.nan) / 100
    points = np.column_stack([rng.uniform(0.8 * g[0], g[-1], 200) for g in grids])
    expected = RegularGridInterpolator(grids, cells, bounds_error=False)(points)
    exact = [data.read([Fraction(v) for v in point]) for point in points]
    np.testing.assert_allclose([np.nan if v is None else float(v) for v in exact], expected)
    np.testing.assert_allclose(LOOKUPS[name]._imp_(*points.T), expected)


def test_a_deep_groove_runs_toward_the_infinite_row():
    halfway = shaft("groove", 4, 1, 0.1).solve().stress_concentration("axial")
    assert halfway == (sympy.Rational("2.38") + sympy.Rational("2.44")) / 2


@pytest.mark.parametrize(
    ("kind", "D", "r", "words"),
    [
        ("shoulder", 2, 0.5, "r/d from 0.08 to 0.30"),
        ("shoulder", 3, 0.1, "D/d from 1.01 to 2.00"),
        ("groove", 1.5, 0.05, "no value at D/d = 1.50, r/d = 0.04"),
    ],
)
def test_nothing_is_extrapolated(kind, D, r, words):
    with pytest.raises(sm.InputError, match=words):
        shaft(kind, D, 1, r, axial_force="F")
    with pytest.raises(sm.InputError, match=words):
        shaft(kind, values={"D": D, "d": 1, "r": r}).solve().stress_concentration("axial")
    function = shaft(kind).solve().find("stress_concentration(axial)").function("D", "d", "r")
    with pytest.raises(sm.InputError, match=words):
        function([1.2, D], 1, [0.1, r])


def test_the_known_suspects_include_every_cell_that_breaks_the_trend():
    for name in [name for name in NUMBERS if len(table(name).axes) == 2]:
        cells, suspects = table(name).hundredths, table(name).suspects
        for (row, column), value in cells.items():
            for other, side in (((row + 1, column), 1), ((row, column + 1), -1)):
                if side * (cells.get(other, value) - value) < 0:
                    assert {(row, column), other} & suspects.keys()


def test_a_suspect_cell_is_flagged_only_where_it_is_used():
    solution = shaft("groove", 1.015, 1, 0.05, torque="T").solve()
    with pytest.warns(UserWarning, match="reads 1.03"):
        solution.stress_concentration()
    assert any("suspect" in line for line in solution.assumptions)
    assert "suspect cell" in solution.derivation("stress_concentration").render(detail="answer")
    assert shaft("groove", 1.02, 1, 0.05, torque="T").solve().assumptions == []


def test_a_fillet_is_sized_through_its_table():
    # 32 M / (pi d^3) = 100, so n = 2 needs Kt = 1.59: halfway from r/d = 0.10 to 0.12.
    size = sm.Size("r", ["safety_factor(goodman) >= 2"])
    moment = {"alternating": "100 pi / 32"}
    part = shaft("shoulder", 1.2, 1, moment=moment, endurance_limit=318, size=size)
    assert part.solve().find("r").value == pytest.approx(0.11, rel=1e-12)


def test_a_table_survives_pickling_and_export():
    solution = shaft("shoulder").solve()
    Kt = pickle.loads(pickle.dumps(solution.stress_concentration("bending")))
    assert sympy.lambdify(sorted(Kt.free_symbols, key=str), Kt)(1.2, 1, 0.11) == pytest.approx(1.59)
    module = {}
    exec(solution.derivation("stress_concentration(bending)").render("python"), module)
    assert module["stress_concentration_bending"](D=1.2, d=1, r=0.11) == pytest.approx(1.59)


def test_the_elliptical_hole_matches_inglis():
    hole = {"type": "elliptical_hole", "across": 5, "along": 2}
    xi = np.arctanh(2 / 5)
    inglis = (np.sinh(2 * xi) - 1 + np.exp(2 * xi)) / (np.cosh(2 * xi) - 1)
    assert float(sm.Fatigue(notch=hole).solve().stress_concentration()) == pytest.approx(inglis)


def test_a_cross_hole_uses_the_net_section():
    notch = {"type": "cross_hole", "shaft_diameter": "D", "diameter": "D/10"}
    found = sm.Fatigue(notch=notch, moment="M").solve().peak_stress()
    assert same(found, "2.26 M / (pi D^3 / 32 - (D / 10) D^2 / 6)")

"""The rational approximation, against exact solutions and against finite elements."""

import math
import pickle

import numpy as np
import pytest
import sympy

import symmech as sm
from symmech.sections.torsion.polygon.fit import fitted
from symmech.sections.torsion.polygon.region import Edge, Region, enclosed
from symmech.sections.torsion.polygon.solved import Solved

ELL = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]


def region_of(points):
    z = [complex(*point) for point in points]
    forward, backward = (tuple(map(Edge, w, w[1:] + w[:1])) for w in (z, z[::-1]))
    return Region((forward if enclosed(forward) > 0 else backward,))


def solved(section, **keys):
    return sm.Section(section=section, **keys).solve()


def polygon(points, holes=(), **keys):
    return solved({"shape": "polygon", "points": points, "holes": holes}, **keys)


def rectangle_constant(b):
    n = np.arange(1, 4000, 2.0)
    return b / 3 - 64 / math.pi**5 * (np.tanh(n * math.pi * b / 2) / n**5).sum()


@pytest.mark.parametrize(
    ("points", "constant"),
    [
        *(([(0, 0), (b, 0), (b, 1), (0, 1)], rectangle_constant(b)) for b in (1, 2.5, 10)),
        ([(0, 0), (1, 0), (0.5, math.sqrt(3) / 2)], math.sqrt(3) / 80),
    ],
)
def test_ten_digits_on_shapes_with_exact_solutions(points, constant):
    found = Solved(region_of(points))
    assert abs(found.constant / constant - 1) < found.error + 1e-14 < 1e-10


@pytest.mark.parametrize("b", [50, 300, 2000])
def test_the_estimate_holds_on_thin_strips(b):
    found = Solved(region_of([(0, 0), (b, 0), (b, 1), (0, 1)]))
    assert abs(found.constant / rectangle_constant(b) - 1) < found.error < 1e-6


def test_the_stresses_match_the_rectangles_series():
    found = Solved(region_of([(-1, -0.5), (1, -0.5), (1, 0.5), (-1, 0.5)]))
    exact = solved({"shape": "rectangle", "width": 2, "height": 1}, twist_rate=1, G=1)
    stress, place, error = found.peak
    assert abs(stress / exact.find("max_torsion_stress").value - 1) < error < 1e-7
    assert (place.real, abs(place.imag)) == pytest.approx((0, 0.5), abs=1e-5)
    for name, query in (("Phi", "stress_function"), ("Phi_y", "tau_zx")):
        for x, y in ((0, 0), (0.9, 0.45), (0.3, -0.5), (0.99, 0.5)):
            gap = found.values(name, np.array([x]), np.array([y])) - exact.find(query).function(
                "x", "y"
            )(x, y)
            assert abs(gap) < found.blur(name, x, y) < 1e-6


def test_curved_edges():
    half = solved({"shape": "semicircle", "radius": 1}, twist_rate=1, G=1)
    assert half.find("torsion_constant").value == pytest.approx(
        math.pi / 2 - 4 / math.pi, rel=1e-10
    )
    assert half.find("max_torsion_stress").value == pytest.approx(8 / (3 * math.pi), rel=1e-7)


def test_one_symbol_scales_the_answer():
    a = sympy.Symbol("a", positive=True)
    solution = solved({"shape": "regular_polygon", "sides": 6, "side": a})
    assert float(solution.torsion_constant / a**4) == pytest.approx(1.035458949641, rel=1e-11)
    assert 0 < solution.torsion_constant_error < 1e-10
    assert solution.find("torsion_constant").method == "numeric"
    phi = solution.find("stress_function")
    function = phi.function("x", "y", "a", "T")
    assert function(0.6, 0.4, 2, 1) == pytest.approx(function(0.3, 0.2, 1, 1) / 4)
    assert pickle.loads(pickle.dumps(phi.expr)) == phi.expr
    with pytest.raises(sm.SymmechError):
        function(2, 2, 1, 1)


def test_a_reentrant_corner_gets_no_number():
    solution = polygon(ELL[::-1], values={"T": 1})
    assert solution.find("torsion_constant").value == pytest.approx(0.8563032, abs=5e-8)
    assert solution.max_torsion_stress == sympy.oo
    assert "unbounded" in solution.derivation("max_torsion_stress").render()
    assert solution.find("torsion_stress(1, 1)").expr == sympy.oo


def test_symbolic_proportions_need_values():
    shape = {"shape": "angle", "width": "b", "height": "b", "thickness": "t"}
    with pytest.raises(sm.SymmechError, match="Give them values"):
        solved(shape).find("torsion_constant")
    found = solved(shape, values={"b": "20 mm", "t": "10 mm"}).find("torsion_constant")
    assert found.to("mm^4") == pytest.approx(8563.032, abs=1e-3)


def test_a_hole_that_touches_the_outline_is_refused():
    with pytest.raises(sm.SymmechError, match="touches"):
        polygon([[0, 0], [3, 0], [3, 3], [0, 3]], [[[0, 1], [2, 1], [2, 2]]]).find(
            "torsion_constant"
        )


@pytest.mark.parametrize(
    "shape",
    [
        {
            "shape": "i_section",
            "width": 266,
            "height": 779,
            "flange_thickness": 30,
            "web_thickness": 16.5,
        },
        {"shape": "channel", "width": 75, "height": 200, "thickness": 2},
        {"shape": "angle", "width": 150, "height": 100, "thickness": 6},
        {"shape": "t_section", "width": 100, "height": 100, "thickness": 5},
        {"shape": "box", "width": 200, "height": 100, "thickness": 4},
    ],
    ids=lambda shape: shape["shape"],
)
def test_real_outlines_converge_to_near_thin_wall_theory(shape):
    solution = solved(shape)
    assert solution.torsion_constant_error < 1e-7
    thin = solved(shape, method="thin_walled").torsion_constant
    assert float(solution.torsion_constant / thin) == pytest.approx(1, abs=0.04)


def star(rng, count, radius):
    angles = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) * math.tau / count
    radii = radius * rng.uniform(0.55, 1, count)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]).round(3).tolist()


def slotted(gap):
    return [(0, 0), (2, 0), (2, 2), (1 + gap, 2), (1 + gap, 1), (1, 1), (1, 2), (0, 2)]


@pytest.mark.parametrize(
    "points",
    [ELL, slotted(0.1), [(0, 0), (1, 0), (0.3, 0.02)], star(np.random.default_rng(5), 9, 1)],
)
def test_each_estimate_covers_the_gap_to_a_much_finer_fit(points):
    region = region_of(points)
    unit = region.moved(*region.frame)
    best = fitted(unit, 1e-10)
    for tolerance in (1e-3, 1e-5, 1e-7):
        fit = fitted(unit, tolerance)
        assert abs(fit.constant / best.constant - 1) < fit.error + best.error
        assert fit.error < tolerance


@pytest.mark.parametrize("seed", range(4))
def test_finite_elements_converge_on_it_from_above(seed):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    rng = np.random.default_rng(seed)
    points, holes = star(rng, 6 + seed, 1), [star(rng, 3 + seed, 0.3)] * (seed % 2)

    def meshed(size):
        section = Section(Geometry(Polygon(points, holes)).create_mesh(size))
        section.calculate_geometric_properties()
        section.calculate_warping_properties()
        return section.get_j()

    coarse, fine = meshed(0.06), meshed(0.008)
    assert 0 < fine - polygon(points, holes).find("torsion_constant").value < coarse - fine


def test_narrow_slots_close_in_on_a_crack():
    constants = []
    for gap in (0.05, 0.02, 0.002):  # the first is wide enough for ordinary poles alone
        found = Solved(region_of(slotted(gap)))
        assert found.error < 1e-8
        constants.append(found.constant)
    wide, middle, narrow = constants
    assert wide < middle < narrow
    assert (middle - wide) / 0.03 == pytest.approx((narrow - middle) / 0.018, rel=0.2)


def test_a_slots_row_of_poles_agrees_with_ordinary_poles(monkeypatch):
    region = region_of(slotted(0.02))
    unit = region.moved(*region.frame)
    tied = fitted.__wrapped__(unit, 1e-7)
    monkeypatch.setattr("symmech.sections.torsion.polygon.poles.slots", lambda region: [])
    free = fitted.__wrapped__(unit, 1e-6)
    assert abs(tied.constant / free.constant - 1) < tied.error + free.error < 2e-6

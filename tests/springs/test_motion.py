"""Impacts and the two-mass model against numerical integration of Newton's law."""

import math
import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import symmech as sm
from symmech.drawing import Arrow
from tests.helpers import same

G = 9.80665
TIGHT = {"rtol": 1e-11, "atol": 1e-13, "dense_output": True}


def struck(force, mass, height):
    def stops(t, y):
        return y[1]

    stops.terminal, stops.direction = True, -1
    start = [0, math.sqrt(2 * G * height)]
    return solve_ivp(
        lambda t, y: [y[1], G - force(y[0]) / mass], [0, 9], start, events=stops, **TIGHT
    )


@pytest.mark.parametrize("height", [0, 0.05])
def test_a_mass_on_a_linear_spring(height):
    solution = sm.Impact(k="20 kN/m", mass="10 kg", height=f"{height} m").solve()
    motion = struck(lambda y: 20e3 * y, 10, height)
    found = [solution.find(q).value for q in ("max_deflection", "time_to_peak", "impact_factor")]
    peak = motion.y[0, -1]
    assert found == pytest.approx([peak, motion.t[-1], 20e3 * peak / (10 * G)])
    times = np.linspace(0, motion.t[-1], 9)
    moved = solution.find("displacement(t)").function("t")(times)
    assert moved == pytest.approx(height + motion.sol(times)[0])


def test_a_mass_on_a_stiffening_spring():
    values = {"k": "20 kN/m", "c": "0.05 N/mm^3", "m": "10 kg", "h": "50 mm"}
    solution = sm.Impact(law="k y + c y^3", mass="m", height="h", values=values).solve()
    peak = struck(lambda y: 20e3 * y + 5e7 * y**3, 10, 0.05).y[0, -1]
    assert solution.find("max_deflection").value == pytest.approx(peak)
    assert solution.find("max_force").value == pytest.approx(20e3 * peak + 5e7 * peak**3)
    assert solution.derivation().verify()


def test_a_sudden_load_on_a_cubic_spring_is_quadrupled():
    assert sm.Impact(law="c y^3").solve().impact_factor == 4


def test_a_beam_from_python_brings_its_values():
    beam = sm.Beam(
        length="l",
        supports=[sm.Pin(0), sm.Roller("l")],
        loads=[sm.Force("l/3", down="F")],
        section={"shape": "rectangle", "width": "b", "height": "t"},
        values={"l": "2 m", "b": "40 mm", "t": "60 mm", "E": "200 GPa", "F": "1 kN"},
    )
    impact = sm.Impact(structure=beam.solve(), at="l/2", weight="500 N", height="20 mm")
    static = 500 * 2**3 / (48 * 200e9 * 0.04 * 0.06**3 / 12)
    factor = 1 + math.sqrt(1 + 2 * 0.02 / static)
    solution = pickle.loads(pickle.dumps(impact)).solve()
    assert solution.find("max_deflection").value == pytest.approx(factor * static)
    assert solution.find("max_stress").value == pytest.approx(factor * 250 * 6 / (0.04 * 0.06**2))
    assert solution.derivation().verify()


def test_a_collar_on_a_rod_from_a_file():
    solution = sm.loads("""
        kind = "impact"
        height = "h"
        at = "l"
        [structure]
        kind = "bar"
        length = "l"
        section = { shape = "rectangle", width = "a", height = "a" }
        supports = [{ type = "fixed", at = 0 }]
    """).solve()
    assert same(solution.max_stress, "(W / a^2) (1 + sqrt(1 + 2 h a^2 E / (W l)))")
    assert solution.derivation().verify()


def test_a_frame_from_a_file():
    solution = sm.loads("""
        kind = "impact"
        at = "B"
        [structure]
        kind = "frame"
        nodes = { A = ["R", 0], B = [0, "R"] }
        members = [{ type = "arc", start = "A", end = "B", centre = [0, 0], angle = "pi/2" }]
        supports = [{ type = "fixed", at = "A" }]
    """).solve()
    assert same(solution.max_deflection, "pi W R^3 / (2 E I)")
    assert solution.derivation().verify()


def test_the_formula_for_the_motion_ends_at_rebound():
    solution = sm.Impact(k=1, weight=1, height=1, g=1).solve()
    with pytest.raises(sm.InputError, match="rebound"):
        _ = solution.find("displacement(6)").value


def test_two_masses():
    m1, m2, k1, k2 = 200, 1200, 5e5, 9e5
    values = {"m1": "200 kg", "m2": "1200 kg", "k1": "500 kN/m", "k2": "900 kN/m"}
    solution = sm.TwoMass(v1="5 m/s", v2="-2 m/s", values=values).solve()
    A = np.array([[-k1 / m1, k1 / m1], [k1 / m2, -(k1 + k2) / m2]])
    frequencies = [solution.find(f"natural_frequency({n})").value for n in (1, 2)]
    assert frequencies == pytest.approx(np.sort(np.sqrt(-np.linalg.eigvals(A))))
    times = np.linspace(0, 0.3, 13)
    x = solve_ivp(lambda t, y: [*y[2:], *A @ y[:2]], [0, 0.3], [0, 0, 5, -2], **TIGHT).sol(times)
    for query, expected in (("displacement(2, t)", x[1]), ("force(1, t)", k1 * (x[0] - x[1]))):
        assert solution.find(query).function("t")(times) == pytest.approx(
            expected, rel=1e-6, abs=1e-9
        )
    assert solution.derivation().verify()


def test_equal_masses_vibrate_in_the_golden_ratio():
    solution = sm.TwoMass(m1="m", m2="m", k1="k", k2="k").solve()
    assert same(solution.natural_frequency(2) ** 2, "(3 + sqrt(5)) k / (2 m)")
    assert same(solution.mode_ratio(1), "(sqrt(5) - 1) / 2")


@pytest.mark.parametrize(
    ("law", "force"),
    [
        ("1000 y", lambda y: 1000 * y),
        ("1e6 y^3", lambda y: 1e6 * y**3),
        ("1000 y + 1e6 y^3", lambda y: 1000 * y + 1e6 * y**3),
    ],
)
def test_a_horizontal_blow(law, force):
    def stops(t, y):
        return y[1]

    stops.terminal = True
    run = solve_ivp(lambda t, y: [y[1], -force(y[0]) / 2], [0, 9], [0, 3], events=stops, **TIGHT)
    solution = sm.Impact(law=law, mass=2, velocity=3, g=0).solve()
    peaks = [result.value for result in solution.results()]
    assert peaks == pytest.approx([run.y[0, -1], force(run.y[0, -1])], rel=1e-7)
    assert solution.verify()
    with pytest.raises(sm.SymmechError, match="no weight bears"):
        solution.find("impact_factor")


def test_a_weight_cannot_fall_without_gravity():
    with pytest.raises(sm.SymmechError, match="give a mass and its velocity"):
        sm.Impact(k="k", mass="m", height="h", g=0)


def test_the_sketch_of_a_beam_marks_the_point_struck():
    beam = sm.Beam(length=3, EI=1, supports=[sm.Fixed(0)], loads=[sm.Force(1, down=5)])
    figures = sm.Impact(weight=1, structure=beam, at=2).solve()._analysis.figures()
    items = next(figure for figure in figures if figure.name == "structure").draw().items
    assert [(i.at, i.label) for i in items if isinstance(i, Arrow)] == [((2, 0), None)]


def test_the_motion_of_equal_masses_has_its_coefficients_worked_out():
    solution = sm.TwoMass(m1="m", m2="m", k1="k", k2="k").solve()
    assert "1 + sqrt(5)" not in solution.find("force(2, t)").text
    speeds = [solution.displacement(n, "t") for n in (1, 2)]
    (t,) = (symbol for symbol in speeds[0].free_symbols if symbol.name == "t")
    assert same(speeds[0].diff(t).subs(t, 0).simplify(), "v")
    assert speeds[1].diff(t).subs(t, 0).simplify() == 0


def test_the_working_of_a_blow_is_its_energy_balance():
    solution = sm.Impact(k="k", weight="a - b", assume=["b < a"]).solve()
    assert same(solution.max_deflection, "2 (a - b) / k")
    shown = sm.Impact(k="k", height="h").solve().derivation().render("text")
    assert "k*delta_max^2/2 = W*(h + delta_max)" in shown

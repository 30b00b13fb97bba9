"""The crack-tip field against Westergaard's full solution, and the critical values."""

import math

import mpmath
import numpy as np
import pytest
from scipy.optimize import brentq

import symmech as sm
from tests.helpers import same

PLATE = {"sigma": 150, "a": 0.01, "w": 0.1, "K_Ic": 60, "S_y": 1500}
SECANT = "sqrt(sec(pi a / w))"


@pytest.mark.parametrize("theta", [-3, -1.1, 0.4, 2.2])
def test_the_field_is_the_limit_of_the_full_solution(theta):
    with mpmath.workdps(40):
        r = mpmath.mpf("1e-14")
        z = 1 + r * mpmath.expj(theta)
        root = mpmath.sqrt(z - 1) * mpmath.sqrt(z + 1)
        Z, slope = z / root, -1 / root**3
        full = {
            "sigma_x": Z.real - z.imag * slope.imag - 1,
            "sigma_y": Z.real + z.imag * slope.imag,
            "tau_xy": -z.imag * slope.real,
        }
    solution = sm.Fracture(stress=1, crack_size=1).solve()
    for name, expected in full.items():
        found = solution.find(f"{name}(r, theta)").function("r", "theta")(1e-14, theta)
        assert found == pytest.approx(float(expected), rel=1e-5)


@pytest.mark.parametrize("state", ["plane_stress", "plane_strain"])
def test_von_mises_is_the_yield_strength_on_the_edge_of_the_plastic_zone(state):
    solution = sm.Fracture(state=state, nu=0.3, values={"sigma": 1, "a": 1, "S_y": 9}).solve()
    for theta in (0, 1, -2.5):
        r = solution.find(f"plastic_zone({theta})").value
        x, y, z, xy = (
            solution.find(f"{name}({r!r}, {theta})").value
            for name in ("sigma_x", "sigma_y", "sigma_z", "tau_xy")
        )
        squares = (x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2 + 6 * xy**2
        assert math.sqrt(squares / 2) == pytest.approx(9)


def test_closed_forms():
    solution = sm.Fracture(beta="Y").solve()
    assert same(solution.critical_crack_size, "(K_Ic / (Y sigma))^2 / pi")
    assert same(solution.transition_crack_size, "(K_Ic / (Y S_y))^2 / pi")


@pytest.mark.parametrize("sigma", [1, 150, 3000])
def test_beta_follows_the_growing_crack(sigma):
    def gap(a):
        return sigma * math.sqrt(math.pi * a / math.cos(math.pi * a / 0.1)) - 60

    expected = pytest.approx(brentq(gap, 0, 0.05 - 1e-15, xtol=1e-18), rel=1e-12)
    plate = sm.Fracture(beta=SECANT, values=PLATE | {"sigma": sigma})
    assert plate.solve().find("critical_crack_size").value == expected
    whole = {"crack_size": "c/2", "beta": "sqrt(sec(pi c / (2 w)))", "toughness": 60}
    plate = sm.Fracture(**whole, stress=sigma, values={"c": 0.02, "w": 0.1})
    assert plate.solve().find("critical_crack_size").value == expected


def test_compression_closes_the_crack():
    solution = sm.Fracture(values={"a": 1, "K_Ic": 30, "S_y": 300}).solve()
    np.testing.assert_allclose(
        solution.find("safety_factor").function("sigma")([-50, 50]), [6, 0.6 / math.sqrt(math.pi)]
    )
    closed = sm.Fracture(stress=-50).solve()
    assert closed.stress_intensity == 0
    assert closed.find("critical_crack_size").value == math.inf


def test_a_radius_named_r_is_not_the_coordinate():
    solution = sm.Fracture(stress="p r / t").solve()
    assert same(solution.sigma_y("rho", 0), "(p r / t) sqrt(a / (2 rho))")


@pytest.mark.parametrize(
    ("keys", "query", "words"),
    [
        ({"beta": SECANT}, "critical_crack_size", "in K_Ic, sigma, w. Give them values"),
        ({"beta": "1 - a / w", "values": PLATE}, "critical_crack_size", "never reaches"),
        ({"beta": SECANT, "values": PLATE, "assume": "a < w / 5"}, "critical_crack_size", "assume"),
        ({"stress": "F / (t (w - a))"}, "critical_crack_size", "far from the crack"),
        ({}, "sigma_y(0, 0)", "unbounded"),
        ({}, "sigma_y(r, 30)", "30 deg"),
        ({}, "safety_factor(fractur)", 'Did you mean "fracture"'),
        ({"state": "plane strain", "nu": 0.7}, "stress_intensity", "Poisson"),
        ({"toughness": "28.3 MPa"}, "stress_intensity", "dimension is wrong"),
    ],
)
def test_bad_input_is_explained(keys, query, words):
    with pytest.raises(sm.SymmechError, match=words):
        print(sm.Fracture(**keys).solve().find(query))


def test_an_incompressible_solid_in_plane_strain_does_not_yield_straight_ahead():
    assert sm.Fracture(state="plane_strain", nu=0.5).solve().plastic_zone(0) == 0

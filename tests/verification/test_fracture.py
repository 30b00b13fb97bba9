"""Fracture's second route notices a wrong answer, and passes a right one."""

import pytest
from sympy import Rational, sqrt

import symmech as sm
from symmech.strength.fracture import field, growth, verify
from tests.verification.doubling import passes_when_doubled

LIMITS = ["critical_stress", "failure_stress", "safety_factor", "safety_factor(yield)"]
SIZES = ["critical_crack_size", "transition_crack_size"]
FIELD = ["sigma_x", "sigma_y(a/50, 0)", "sigma_z", "tau_xy(r, -1)", "plastic_zone(theta)"]
PLATE = {"sigma": 150, "a": 0.01, "w": 0.1, "K_Ic": 60, "S_y": 1500}


@pytest.mark.parametrize(
    ("keys", "queries"),
    [
        ({"beta": "Y"}, ["stress_intensity", *LIMITS, *SIZES]),
        ({"state": "plane_strain", "nu": 0.3}, FIELD),
        ({"beta": "sqrt(sec(pi a / w))", "values": PLATE}, SIZES),
        ({"stress": -50}, ["stress_intensity", "critical_crack_size", *LIMITS]),
    ],
)
def test_a_doubled_answer_is_noticed(keys, queries):
    assert passes_when_doubled(sm.Fracture(**keys), queries) == []
    assert sm.Fracture(**keys).solve().derivation(queries).verify()


def test_the_quoted_function_is_tested_against_its_conditions(monkeypatch):
    monkeypatch.setattr(verify, "westergaard", lambda s, a, zeta: s * sqrt(a / (2 * zeta)))
    failures = sm.Fracture().solve().verify().failures
    assert failures == ["Westergaard's function tends to the remote stress"]


def test_the_plastic_zone_follows_from_the_field(monkeypatch):
    before, right = sm.Fracture().solve().plastic_zone(0), field.angular
    monkeypatch.setattr(field, "angular", lambda t: {k: 2 * v for k, v in right(t).items()})
    assert sm.Fracture().solve().plastic_zone(0) == 4 * before


def test_a_root_that_breaks_its_law_is_noticed(monkeypatch):
    monkeypatch.setattr(growth, "first_size", lambda share, scale: Rational(1, 50))
    solution = sm.Fracture(beta="sqrt(sec(pi a / w))", values=PLATE).solve()
    outcome = solution.derivation("critical_crack_size").verify()
    assert any("Limiting crack" in failure for failure in outcome.failures)

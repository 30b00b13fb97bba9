"""Reliability's second route notices a wrong answer, and passes a right one."""

import pytest

import symmech as sm
from symmech.strength.reliability.distributions import Gumbel
from tests.verification.doubling import passes_when_doubled

CHANCES = ["reliability", "failure_probability", "reliability_index", "design_factor(0.99)"]
MOMENTS = ["safety_factor", "mean(stress)", "sd(strength)", "cov(strength)"]
GUMBEL = {"type": "gumbel", "mean": 300, "sd": 40}


def scattered(family, mean, cov):
    return {"type": family, "mean": mean, "cov": cov}


def weibull(scale, shape, least=0):
    return {"type": "weibull", "scale": scale, "shape": shape, "min": least}


@pytest.mark.parametrize(
    ("strength", "stress", "queries"),
    [
        (scattered("normal", "S", 0.1), scattered("normal", "L", 0.2), [*CHANCES, "Phi(-3)"]),
        (scattered("lognormal", 9, 0.3), scattered("lognormal", 5, 0.2), ["quotient_mean"]),
        (scattered("lognormal", 9, 0.3), 5, ["quotient_cov", *CHANCES]),
        (weibull("A", "b"), weibull("B", "b"), ["failure_probability", *MOMENTS]),
        (weibull(400, 0.5, 200), GUMBEL, ["failure_probability", *MOMENTS]),
        (500, {"type": "uniform", "min": 100, "max": 600}, CHANCES),
    ],
)
def test_a_doubled_answer_is_noticed(strength, stress, queries):
    assert passes_when_doubled(sm.Reliability(strength=strength, stress=stress), queries) == []


def test_a_remote_chance_is_checked_to_its_own_digits():
    part = sm.Reliability(strength=scattered("normal", 900, 0.03), stress=300)
    assert part.solve().find("failure_probability").value < 1e-100
    assert passes_when_doubled(part, ["failure_probability", "design_factor(1 - 1e-20)"]) == []


def test_the_working_of_an_integral_in_symbols_holds():
    part = sm.Reliability(strength=weibull("A", 3), stress=scattered("normal", "L", "C"))
    outcome = part.solve().derivation().verify()
    assert outcome, outcome
    assert any("mu_S" in line for line in outcome.quoted)


def test_a_misprinted_density_is_noticed(monkeypatch):
    right = Gumbel.density
    monkeypatch.setattr(Gumbel, "density", lambda law, x: 2 * right(law, x))
    outcome = sm.Reliability(strength=weibull(500, 8), stress=GUMBEL).solve().verify()
    assert ["printed integrand" in failure for failure in outcome.failures] == [True]

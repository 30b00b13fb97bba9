"""Interference against SciPy's distributions and exact results, far into the tails."""

import itertools
import math

import mpmath
import numpy as np
import pytest
import sympy
from scipy import integrate, special, stats

import symmech as sm
from symmech.numeric.special import Phi, Phi_inv
from symmech.strength.reliability.quadrature import interference


def families(mean):
    """Each family as a table, and as SciPy has it."""
    sd = mean / 8
    zeta, spread = math.sqrt(math.log(1 + 1 / 64)), sd * math.sqrt(6) / math.pi
    return {
        "normal": ({"mean": mean, "sd": sd}, stats.norm(mean, sd)),
        "lognormal": (
            {"mean": mean, "cov": 0.125},
            stats.lognorm(zeta, scale=mean * math.exp(-(zeta**2) / 2)),
        ),
        "gumbel": (
            {"mean": mean, "sd": sd},
            stats.gumbel_r(mean - np.euler_gamma * spread, spread),
        ),
        "weibull": (
            {"min": mean / 2, "scale": mean / 2, "shape": 3},
            stats.weibull_min(3, mean / 2, mean / 2),
        ),
        "uniform": ({"min": mean / 2, "max": 3 * mean / 2}, stats.uniform(mean / 2, mean)),
        "exponential": ({"mean": mean}, stats.expon(scale=mean)),
    }


def variable(name, mean):
    return {"type": name, **families(mean)[name][0]}


def solved(strength, stress, **more):
    return sm.Reliability(strength=strength, stress=stress, **more).solve()


@pytest.mark.parametrize(("first", "second"), list(itertools.product(families(1), repeat=2)))
def test_every_pair_matches_scipy(first, second):
    strength, stress = families(480)[first][1], families(320)[second][1]
    cuts = [-500, 0, 160, 240, 320, 480, 720, 1500, 20000]
    expected = sum(
        integrate.fixed_quad(lambda x: stress.pdf(x) * strength.cdf(x), *ends, n=200)[0]
        for ends in itertools.pairwise(cuts)
    )
    solution = solved(variable(first, 480), variable(second, 320))
    assert solution.find("failure_probability").value == pytest.approx(expected, rel=1e-9)
    assert solution.find("reliability").value == pytest.approx(1 - expected, rel=1e-9)
    assert solution.find("mean(strength)").value == pytest.approx(strength.mean())
    assert solution.find("sd(stress)").value == pytest.approx(stress.std())


@pytest.mark.parametrize("name", families(1))
def test_a_certain_value_reads_the_other_distribution(name):
    table, law = variable(name, 400), families(400)[name][1]
    weak, loaded = solved(table, 300), solved(500, table)
    assert weak.find("failure_probability").value == pytest.approx(law.cdf(300))
    assert loaded.find("failure_probability").value == pytest.approx(law.sf(500))
    assert weak.find("design_factor(0.999)").value == pytest.approx(law.mean() / law.isf(0.999))
    assert loaded.find("design_factor(0.999)").value == pytest.approx(law.ppf(0.999) / law.mean())


@pytest.mark.parametrize("ratio", [1e-6, 0.1, 1, 30, 1e6])
@pytest.mark.parametrize("beta", [-20, -1, 0.5, 6, 30])
def test_quadrature_keeps_its_digits_in_the_tails(ratio, beta):
    failure, survival = interference(
        ("normal", beta * math.hypot(1, ratio), ratio), ("normal", 0, 1)
    )
    assert failure == pytest.approx(special.ndtr(-beta), rel=2e-12, abs=0)
    assert survival == pytest.approx(special.ndtr(beta), rel=2e-12, abs=0)


@pytest.mark.parametrize("shape", [0.3, 1, 8, 60])
def test_quadrature_matches_the_exact_weibull_pair(shape):
    failure, _ = interference(("weibull", 0, 5, shape), ("weibull", 0, 1, shape))
    assert failure == pytest.approx(1 / (1 + 5**shape), rel=2e-12, abs=0)


@pytest.mark.parametrize(
    ("first", "second"),
    [("normal", "normal"), ("lognormal", "lognormal"), ("weibull", "gumbel"), ("exponential",) * 2],
)
@pytest.mark.parametrize("risk", ["0.9", "0.001", "1e-12"])
def test_the_design_factor_gives_back_its_reliability(first, second, risk):
    solution = solved(variable(first, 480), variable(second, 320))
    ratio = solution.find(f"design_factor(1 - {risk}) / safety_factor").value
    designed = solved(variable(first, 480 * ratio), variable(second, 320))
    assert designed.find("failure_probability").value == pytest.approx(float(risk), rel=1e-7, abs=0)


def test_a_reliability_near_one_keeps_its_failure_probability():
    solution = solved({"type": "normal", "mean": "S", "sd": 10}, 200, values={"S": 500})
    exact = pytest.approx(special.ndtr(-30), rel=1e-12, abs=0)
    assert solution.find("failure_probability").value == exact
    assert solution.find("1 - reliability").value == exact
    assert solution.find("failure_probability").function("S")(500) == exact
    assert "0.99999971" in str(
        solved({"type": "normal", "mean": 6, "sd": 1}, 1).find("reliability")
    )


@pytest.mark.parametrize("p", ["1e-400", "1e-30", "0.3", "0.999999999999999999999"])
def test_the_quantile_inverts_the_distribution_function(p):
    z = Phi_inv(sympy.Rational(p)).evalf(40)
    with mpmath.workdps(60):
        tail = mpmath.erfc(abs(z) / mpmath.sqrt(2)) / 2
        assert abs(tail / min(mpmath.mpf(p), 1 - mpmath.mpf(p)) - 1) < 1e-30


def test_results_are_written_in_plain_sympy():
    expr = Phi(sympy.Rational(3, 2)) * Phi_inv(sympy.Rational(9, 10))
    assert float(sympy.sympify(str(expr))) == pytest.approx(special.ndtr(1.5) * special.ndtri(0.9))


def test_a_general_pair_is_a_function_and_can_be_exported():
    weibull = {"type": "weibull", "scale": "theta", "shape": 10}
    solution = solved(weibull, {"type": "normal", "mean": 300, "sd": 30})
    expected = stats.norm(300, 30).expect(stats.weibull_min(10, scale=500).sf, lb=0, ub=700)
    module = {}
    exec(solution.derivation("reliability").render("python"), module)
    assert module["reliability"](theta=500) == pytest.approx(expected)
    assert solution.find("reliability").function("theta")(500) == pytest.approx(expected)
    assert solution.find("reliability").method == "numeric"


NORMAL = {"type": "normal", "mean": 500, "sd": 200}


@pytest.mark.parametrize(
    ("strength", "stress", "query", "words"),
    [
        (NORMAL, 100, "design_factor(0.999)", "no design factor reaches"),
        (NORMAL, variable("weibull", 100), "design_factor(0.999)", "no design factor reaches"),
        (NORMAL, 100, "design_factor(99)", "between 0 and 1"),
        (NORMAL, 100, "design_factor(1)", "between 0 and 1"),
        (NORMAL, 100, "quotient_mean", "lognormal"),
        (NORMAL, -100, "reliability", "magnitudes"),
        (NORMAL | {"cov": 0.1}, 100, "reliability", "not both"),
        (NORMAL | {"type": "gaussian"}, 100, "reliability", "unknown type"),
        (NORMAL | {"sd": 0}, 100, "reliability", "scatters"),
        (
            {"type": "weibull", "scale": 1, "shape": "b"},
            NORMAL,
            "design_factor(0.9)",
            "in b. Give them values",
        ),
    ],
)
def test_bad_input_is_explained(strength, stress, query, words):
    with pytest.raises(sm.SymmechError, match=words):
        solved(strength, stress).find(query)

"""A result's conditions and notes go wherever it goes."""

import json
import re
from dataclasses import replace

import pytest

import symmech as sm

#: The modified Mohr theory is stated for a material that is stronger in compression.
BRITTLE = sm.Stress(sigma_x="s", tau_xy="t", strength="St", compressive_strength="Sc")
QUERY = "safety_factor(modified_mohr)"
NOTE = "Mind the gap."


@pytest.fixture(scope="module")
def solution():
    solution = BRITTLE.solve()
    solution._analysis.answer("safety_factor", "modified_mohr")
    key = "safety_factor", "modified_mohr"
    solution._analysis.answers[key] = replace(solution._analysis.answers[key], notes=(NOTE,))
    return solution


@pytest.mark.parametrize("query", [QUERY, f"1/{QUERY} + 1/{QUERY}^2"])
def test_a_result_states_them(solution, query):
    result = solution.find(query)
    assert (result.conditions, result.notes) == (["St <= Sc"], [NOTE])
    assert str(result).endswith(f"\n  provided that St <= Sc\n  {NOTE}")
    assert r"\mathit{St} \le \mathit{Sc}" in result._repr_latex_()
    assert NOTE in result._repr_latex_()


@pytest.mark.parametrize(
    "format", ["text", "latex", "beamer", "html", "markdown", "json", "python"]
)
def test_every_format_states_them(solution, format):
    choices = [{"detail": detail} for detail in ("answer", "main", "full")]
    if format not in ("beamer", "json", "python"):
        choices.append({"table": True})
    for options in choices:
        page = solution.derivation(QUERY).render(format, figures=False, **options)
        words = re.sub(r"<[a-z/][^<>]*>|\\mathit|[\s{}]", "", page)
        assert re.search(r"St(<=|\\le|≤)Sc", words), options
        assert NOTE.replace(" ", "") in words, options


def test_trivial_ones_are_left_out():
    assert BRITTLE.replace(assume=["St < Sc"]).solve().find(QUERY).conditions == []
    numbers = sm.Stress(sigma_x=5, tau_xy=2, strength=10, compressive_strength=30)
    assert numbers.solve().find(QUERY).conditions == []
    beam = sm.load("simple-uniform").replace(find=["deflection(c)"], assume=["c > 0"]).solve()
    for query in ("deflection(x)", "deflection(l/2)", "deflection(c)"):
        assert beam.find(query).conditions == []


def test_a_size_says_which_law_it_rests_on():
    """Euler's load P = pi^2 E I / l^2 holds for a slender column only."""
    solution = sm.load("shigley-4-17").solve()
    size = solution.find("d")
    assert any("S_y" in condition for condition in size.conditions)
    assert set(size.conditions) <= set(solution.assumptions)
    assert solution.find("2*d").conditions == size.conditions


def test_a_function_that_cannot_test_a_condition_says_so():
    """In pure tension the compressive strength is in the condition alone."""
    result = BRITTLE.replace(tau_xy=0).solve().find(QUERY)
    with pytest.warns(UserWarning, match="name Sc among the arguments"):
        assert result.function("s", "St")(2, 6) == 3
    with pytest.raises(sm.InputError, match="outside the range"):
        result.function("s", "St", "Sc")(2, 6, 5)


def test_no_formula_stands_beside_a_value_that_it_does_not_give():
    """With the load on the pin the beam stays straight, whatever the general formula says."""
    beam = sm.Beam(
        length="l",
        supports=[sm.Pin(0), sm.Roller("l")],
        loads=[sm.Force("a", down="F")],
        assume=["a <= l/2"],
    )
    solution = beam.replace(values={"a": 0, "l": 1}).solve()
    place = solution.find("max_deflection_at")
    assert (str(place), place.expr, place.value) == ("max_deflection_at = 0", 0, 0)
    derivation = solution.derivation("max_deflection_at")
    assert "given values only" in str(derivation) and "sqrt" not in str(derivation)
    assert json.loads(derivation.render("json"))["results"][0]["expr"] == "0"
    assert place.function("a", "l")(0.25, 1) == pytest.approx(1 - (15 / 48) ** 0.5)
    central = beam.replace(values={"a": 1, "l": 2}).solve().find("max_deflection_at")
    assert "sqrt" in central.text and central.value == pytest.approx(1)

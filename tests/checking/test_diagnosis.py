"""What is said of an entry that differs."""

import re

import pytest

import symmech as sm

UNIFORM = sm.load("simple-uniform").solve()
OFF_CENTRE = sm.load("simple-off-centre-load").solve()
SHAFT = sm.load("shigley-4-7").solve()


@pytest.mark.parametrize(
    ("printed", "words", "corrected"),
    [
        ("5wl^4/384EI", "opposite sign.*downward", "-5wl^4/384EI"),
        ("-5wl^4/348EI", "constant factor: 32/29.*change 348 to 384", "-5wl^4/384EI"),
        ("-wl^4/384EI", "put 5 before w", "-5 wl^4/384EI"),
        ("-5wl^3/384EI", "dimensions are inconsistent.*from 3 to 4", "-5wl^4/384EI"),
        ("-5 w l/(384 E I)", "give l the exponent 4", "-5 w l^4/(384 E I)"),
        ("-5 w l^4/(384 E l)", "change the second l to I", "-5 w l^4/(384 E I)"),
        ("-5 w l^4/(384 E I l)", "from 4 to 5", "-5 w l^5/(384 E I l)"),
        ("-5 w l^4/(384 E I) + l", "remove the term", "-5 w l^4/(384 E I)"),
        ("-5*w*l^4/384*E*I", "brackets round the denominator", "-5*w*l^4/(384*E*I)"),
        ("-5w/384EI l^4", "end the denominator|exponent", None),
        ("-0.0131 wl^4/EI", "change 0.0131 to 0.0130", "-0.0130 wl^4/EI"),
        ("-wl^4/77EI", "77 to 76.8.*tolerance", "-wl^4/76.8EI"),
        ("-wl^4/48EI", "factor: 8/5 times the derived one. It should", "(5/8) (-wl^4/48EI)"),
    ],
)
def test_slips(printed, words, corrected):
    found = UNIFORM.check("deflection(l/2)", printed)
    assert found.verdict == "differs"
    assert re.search(words, found.diagnosis)
    assert found.corrected == (corrected or found.corrected)
    assert UNIFORM.check("deflection(l/2)", found.corrected)


def test_a_slip_inside_a_bracket():
    printed = "F b x (x^2 + b^2 - l^2)/(6 E I l) - F <x - b>^3/(6 E I)"
    found = OFF_CENTRE.check("deflection(x)", printed)
    assert found.corrected == printed.replace("<x - b>", "<x - a>")


def test_a_formula_for_one_stretch():
    assert "right only where x < a" in OFF_CENTRE.check("moment(x)", "F b x/l").diagnosis


def test_the_right_form_is_given_for_the_stretch():
    found = OFF_CENTRE.check("moment(x)", "F a x/l", where="a <= x <= l")
    assert "Singularity" not in found.derived
    assert OFF_CENTRE.check(f"{found.derived}", "F a (l - x)/l").verdict == "proved"


def test_the_counterexample_can_be_worked_by_hand():
    example = OFF_CENTRE.check("moment(x)", "F a x/l", where="0 <= x <= a").counterexample
    F, a, l, x = (example["at"][name] for name in "Falx")
    assert 0 < x < a < l
    assert example["printed"] == pytest.approx(F * a * x / l)
    assert example["derived"] == pytest.approx(F * (l - a) * x / l)
    assert example["difference"] == pytest.approx(F * (2 * a - l) * x / l)


def test_a_counterexample_with_units_is_in_si():
    example = sm.load("shigley-4-1").solve().check("moment(x)", "800x - 41x^2").counterexample
    inches = example["at"]["x"] / 0.0254
    assert example["difference"] == pytest.approx(-(inches**2) * 4.4482216152605 * 0.0254)
    assert example["unit"] == "N*m"


@pytest.mark.parametrize(
    ("quantity", "printed", "words"),
    [
        ("slope(0)", "-0.001685 deg", "radians given as degrees"),
        ("slope(0)", "-0.09653", "degrees given as radians"),
        ("reaction(0)", "3600 lbf", "10 times"),
        ("reaction(0)", "360 in", "a length, and must be a force"),
        ("reaction(0)", "378 lbf", "should read 360 lbf. The gap is 5%"),
    ],
)
def test_slips_in_numbers(quantity, printed, words):
    assert words in SHAFT.check(quantity, printed).diagnosis


@pytest.mark.parametrize(
    ("quantity", "printed", "words"),
    [
        ("deflection(x)", "-w(x^4 - 4l^3x + 3l^4)/24EI", r"from the other end\."),
        ("deflection(x)", "w(x^4 - 4l^3x + 3l^4)/24EI", "other end, and has the opposite sign"),
        ("moment(x)", "-wx^2/2", r"from the other end\."),
    ],
)
def test_a_table_that_measures_from_the_free_end(quantity, printed, words):
    solution = sm.load("cantilever-uniform").solve()
    found = solution.check(quantity, printed)
    assert re.search(words, found.diagnosis)
    assert solution.check(quantity, found.corrected).verdict == "proved"


def test_square_brackets_meant_as_macaulays():
    assert OFF_CENTRE.check("moment(x)", "Fbx/l - F[x - a]").corrected == "Fbx/l - F<x - a>"


@pytest.mark.parametrize(
    ("name", "quantity", "printed", "factor"),
    [
        ("cantilever-uniform", "-deflection(l/2)", "w*(0.5*l)**4/(2*E*I)", "12/17"),
        ("propped-uniform", "-max_deflection", "w (l/4)^4/(E I)", "0.721"),
        ("propped-uniform", "-max_deflection", "0.0130 w l^4/(E I)", "2.400"),
    ],
)
def test_no_edit_is_offered_that_nobody_would_have_slipped_from(name, quantity, printed, factor):
    diagnosis = sm.load(name).solve().check(quantity, printed).diagnosis
    assert f"constant factor: {factor}" in diagnosis
    assert "edit" not in diagnosis


@pytest.mark.parametrize("printed", [r"\frac{Fb}{l}x - F[x-a]", "Fbx/l - F(x - a)"])
def test_a_macaulay_bracket_is_tried_wherever_the_gap_was_found(printed):
    assert "Macaulay" in OFF_CENTRE.check("moment(x)", printed).diagnosis

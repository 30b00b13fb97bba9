"""Verdicts are sound: what is proved, what agrees by rounding, and what differs."""

import pickle
from decimal import Decimal
from functools import cache
from xml.etree import ElementTree

import pytest
import sympy

import symmech as sm

SAG = "-5 w l^4/(384 E I)"
LEFT = "F b x (x^2 + b^2 - l^2)/(6 E I l)"
WHOLE = f"{LEFT} - F <x - a>^3/(6 E I)"


@cache
def solved(name):
    return sm.load(name).solve()


def beam(**keys):
    supports = [sm.Pin(0), sm.Roller(keys.setdefault("length", "l"))]
    return sm.Beam(supports=supports, **{"loads": [sm.Force(at="a", down="F")], **keys}).solve()


def verdict(name, quantity, printed, **options):
    return solved(name).check(quantity, printed, **options).verdict


@pytest.mark.parametrize(
    "one",
    [
        "sin(2 w)/(2 sin(w) cos(w))",
        "tan(w/2) (1 + cos(w))/sin(w)",
        "cosh(w)^2 - sinh(w)^2",
        "sqrt(5 + 2 sqrt(6))/(sqrt(2) + sqrt(3))",
        "(l^2 + 2 l w + w^2)^(1/4)/sqrt(l + w)",
        "(w + l)^(1/3) (w + l)^(1/6)/sqrt(4 w + 4 l) * 2",
        "ln((l + w)^2/l)/(2 ln(l + w) - ln(l))",
        "(max(l, w) + min(l, w))/(l + w)",
        "1 + sqrt(l^2 - 2 l w + w^2) - |l - w|",
    ],
)
def test_hidden_identities_are_proved(one):
    assert verdict("simple-uniform", "deflection(l/2)", f"{SAG} * ({one})") == "proved"


def test_an_identity_without_a_proof_only_agrees():
    machin = "(16 atan(1/5) - 4 atan(1/239))/pi"
    found = solved("simple-uniform").check("deflection(l/2)", f"{SAG} * {machin}")
    assert found.verdict == "agrees"
    assert "No proof" in found.diagnosis


@pytest.mark.parametrize(
    "wrong",
    [
        f"{SAG} * (1 + 1e-40)",
        f"{SAG} + 10^-250 l",
        f"{SAG} * 1.{'0' * 39}1",
        f"{SAG} * (sin(l)^2 + cos(l)^2 + 1e-70)",
        f"{SAG} * ((16 atan(1/5) - 4 atan(1/239))/pi + 1e-90)",
        f"{SAG} * 3.14159265358979323846264338327950288419716939937510582097494/pi + 1e-40 l",
        f"{SAG} * sqrt(l^2 - 2 l w + w^2)/(l - w)",
        f"{SAG} * atan(tan(l))/l",
        f"{SAG} + max(0, l - 1000000 w)",
        "-0.013 w l^4/(E I) + 1e-40 l",
        "-0.013 w l^4/(E I) * (1 + 1e-6 l)",
        "0",
    ],
)
def test_any_gap_differs(wrong):
    assert verdict("simple-uniform", "deflection(l/2)", wrong) == "differs"


@pytest.mark.parametrize(
    "sliver",
    [
        "<x - l + 1e-40 l>^3",
        "<x - a>^0 - <x - a - 1e-30 l>^0",
        "max(0, x^2 - (1 - 1e-9) l^2)",
        "max(0, 2e-12 l^2 - (x - l/3)^2)",
    ],
)
def test_a_gap_on_a_sliver_differs(sliver):
    assert verdict("simple-off-centre-load", "deflection(x)", f"{WHOLE} + {sliver}") == "differs"


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("0 <= x <= a", "proved"),
        (r"$0 \le x \le a$", "proved"),
        ("x ≤ a/2", "proved"),
        ("x = a", "proved"),
        ("0 <= x <= l/2 and a > l/2", "proved"),
        ("0 <= x <= l/2", "differs"),
        ("0 <= x <= a + 1e-20 b", "differs"),
        ("x = l", "differs"),
        (None, "differs"),
    ],
)
def test_where(where, expected):
    assert verdict("simple-off-centre-load", "deflection(x)", LEFT, where=where) == expected


@pytest.mark.parametrize("where", ["a <= x <= 0", "a < x < a", "0 < x < 2 l", "x = 2 l", "x < L"])
def test_an_empty_or_impossible_range_proves_nothing(where):
    with pytest.raises(sm.InputError, match="where"):
        verdict("simple-off-centre-load", "deflection(x)", LEFT, where=where)


def test_where_can_settle_an_open_order():
    printed = "-Fb(l²−b²)^{3/2}/9√3EIl"
    assert verdict("simple-off-centre-load", "max_deflection", printed, where="a > b") == "proved"
    assert verdict("simple-off-centre-load", "max_deflection", printed, where="a < b") == "differs"


@pytest.mark.parametrize(
    "printed",
    [
        "F b x/l - F (x - a + |x - a|)/2",
        "min(F b x/l, F a (l - x)/l)",
        "reaction(0) x - F <x - a>",
        "F a (l - x)/l - F <a - x>",
        r"\begin{cases} Fbx/l & x \le a \\ Fa(l-x)/l & \text{otherwise} \end{cases}",
        "{F*b*x/l if x <= a; F*a*(l - x)/l otherwise}",
    ],
)
def test_other_ways_to_write_a_kink(printed):
    assert verdict("simple-off-centre-load", "moment(x)", printed) == "proved"


def test_a_spike_is_not_proved_to_be_zero():
    assert verdict("simple-couple", "shear(x)", "M0/l + M0 <x - a>^-1") == "undecided"


@pytest.mark.parametrize(
    ("printed", "tolerance", "expected"),
    [
        ("-(39 + 55√33) wl^4/65536EI", None, "proved"),
        ("-0.0054 wl^4/EI", None, "agrees"),
        ("-0.005416 wl^4/EI", None, "agrees"),
        ("-0.00540 wl^4/EI", None, "differs"),
        ("-0.0055 wl^4/EI", None, "differs"),
        ("-0.0055 wl^4/EI", "2%", "agrees"),
        ("-wl^4/184.6EI", None, "agrees"),
        ("-wl^4/185EI", None, "differs"),
        ("-wl^4/185EI", "0.2%", "agrees"),
        ("-wl^4/185EI", 0.001, "differs"),
        ("-0.0054 wl^3/EI", "50%", "differs"),
    ],
)
def test_rounded_coefficients(printed, tolerance, expected):
    assert verdict("propped-uniform", "max_deflection", printed, tolerance=tolerance) == expected


def test_each_decimal_is_rounded_on_its_own():
    printed = "w (0.0833 l x^3 - 0.0417 x^4 - {} l^3 x)/(E I)"
    assert verdict("simple-uniform", "deflection(x)", printed.format("0.0417")) == "agrees"
    assert verdict("simple-uniform", "deflection(x)", printed.format("0.042")) == "differs"  # 1.3%
    assert verdict("simple-uniform", "deflection(x)", printed.format("0.0416")) == "differs"


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("2988 N", "agrees"),  # the book's value; unrounded it is 2987.62 N
        ("2987 N", "differs"),
        ("2988.0 N", "differs"),
        ("2990 N", "agrees"),
        ("3000 N", "differs"),
        ("3.0 kN", "agrees"),
        ("3.00 kN", "differs"),
        ("2.988 × 10³ N", "agrees"),
        ("672 lb", "agrees"),
        ("2988 N-m", "differs"),
        ("2988 deg", "differs"),
        (Decimal("2987.60"), "differs"),
        (Decimal("2987.6"), "agrees"),
    ],
)
def test_digits_and_units(printed, expected):
    assert verdict("shigley-4-15", "-reaction(0)", printed) == expected


def test_tolerances():
    assert verdict("shigley-4-15", "-reaction(0)", "2980 N", tolerance="0.01 kN") == "agrees"
    assert verdict("shigley-4-15", "-reaction(0)", "2970 N", tolerance="10 N") == "differs"
    for bad in (5, "-1%", "2 mm", "loose"):
        with pytest.raises(sm.InputError, match="tolerance"):
            verdict("shigley-4-15", "-reaction(0)", "2970 N", tolerance=bad)


def test_a_bare_number_needs_its_unit_unless_it_was_computed():
    with pytest.raises(sm.InputError, match="lbf"):
        verdict("shigley-4-1", "reaction(0)", "800")
    assert solved("shigley-4-1").check("reaction(0)", 800 * 4.4482216152605)


def test_a_whole_number_is_exact_in_a_problem_without_numbers():
    assert verdict("propped-uniform", "reaction(0)/(w l)", "1") == "differs"
    assert beam(length=3, loads=[sm.Force(at=1, down=10)]).check("reaction(0)", "7")


def test_a_formula_must_hold_beyond_the_given_values():
    solution = beam(values={"l": "2 m", "a": "1 m", "F": "10 kN"})
    assert solution.check("reaction(0)", "5 kN").verdict == "proved"
    assert solution.check("reaction(0)", "F (l - a)/l").verdict == "proved"
    found = solution.check("reaction(0)", "F/2")
    assert found.verdict == "differs"
    assert "given values, but not in general" in found.diagnosis
    assert found.counterexample["difference"] != 0


def test_what_is_found_for_the_values_alone_is_not_proved():
    solution = beam(values={"l": 3, "a": 2, "F": 1, "E": 1, "I": 1})
    found = solution.check("max_deflection_at", "sqrt(a (2 l - a)/3)", where="a > l/2")
    assert found.verdict == "agrees"
    assert "given values" in found.diagnosis


@pytest.mark.parametrize("printed", ["sqrt(a (2 l - a)/3)", "sqrt(2/3) a", "sqrt(8) l/sqrt(27)"])
def test_what_needs_numbers_is_solved_again_for_others(printed):
    """All three give sqrt(8/3) at the given values. The first holds only for a > l/2."""
    solution = beam(values={"l": 3, "a": 2, "F": 1, "E": 1, "I": 1})
    found = solution.check("max_deflection_at", printed)
    assert found.verdict == "differs"
    a, l = (found.counterexample["at"][name] for name in "al")
    peak = (a * (2 * l - a) / 3) ** 0.5 if a > l / 2 else l - ((l * l - a * a) / 3) ** 0.5
    assert found.counterexample["derived"] == pytest.approx(peak)


@pytest.mark.parametrize(
    ("quantity", "printed", "expected"),
    [
        ("moment(a)", "F * 0.5 m", "agrees"),
        ("moment(a)", "F^2/(20 kN) * 1 m", "differs"),
        ("moment(0.5 m)", "F l/8", "agrees"),
        ("moment(0.5 m)", "P l/8", "differs"),
    ],
)
def test_a_number_does_not_tie_every_symbol_to_its_value(quantity, printed, expected):
    loads = [sm.Force(at="a", down="F"), sm.Force(at=0, down="P")]
    solution = beam(loads=loads, values={"l": "2 m", "a": "1 m", "F": "10 kN", "P": "10 kN"})
    assert solution.check(quantity, printed).verdict == expected


@pytest.mark.parametrize(
    ("printed", "tolerance", "expected"),
    [
        ("0.01 w l^4/(E I)", None, "agrees"),  # its whole coefficient is one decimal
        ("1.3 * 10^-2 w l^4/(E I)", None, "agrees"),
        ("0.104 w l^4/(8 E I)", None, "agrees"),
        ("0.10 w l^4/(8 E I)", None, "differs"),  # by 4%
        ("0.10 w l^4/(8 E I)", "5%", "agrees"),
        ("w (0.341 l)^4/(E I)", "1%", "differs"),  # 0.95% in the decimal is 3.8% in the value
        ("w (0.341 l)^4/(E I)", "4%", "agrees"),
        ("5 w l^4/(384 E I) * (1 + 1e-5 l)", "1%", "differs"),  # only for a long beam
    ],
)
def test_rounding_and_tolerance_refer_to_the_value(printed, tolerance, expected):
    assert verdict("simple-uniform", "-deflection(l/2)", printed, tolerance=tolerance) == expected


def test_a_rounded_formula_may_pass_through_zero():
    """The slope under the load is F a b (2a - l)/(3 E I l)."""
    printed = "F a b (0.667 a - 0.333 l)/(E I l)"
    assert verdict("simple-off-centre-load", "slope(a)", printed) == "agrees"


def test_bare_coefficients_are_in_the_problems_units():
    assert verdict("shigley-4-1", "moment(x)", "800x - 40x^2") == "proved"
    assert verdict("shigley-4-1", "moment(10 in)", "wl^2/8") == "agrees"


def test_a_numerical_root_agrees_but_is_not_proved():
    solution = beam(loads=[sm.Distributed(down=[0, "w"]), sm.Force(at="l/4", down="w l")])
    result = solution.find("max_deflection_at")
    assert result.method == "numeric"
    assert solution.check("max_deflection_at", result.expr).verdict == "agrees"
    assert solution.check("max_deflection_at", "l/2").verdict == "differs"


def test_quadrature():
    solution = sm.Beam(
        length="l",
        EI="E I exp(x^3/l^3)",
        supports=[sm.Fixed(0)],
        loads=[sm.Couple(at="l", ccw="M")],
    ).solve()
    # The integral of exp(-t^3) from 0 to 1 is 0.8075111821.
    assert solution.check("slope(l)", "0.80751 M l/(E I)").verdict == "agrees"
    assert solution.check("slope(l)", "0.80752 M l/(E I)").verdict == "differs"


def test_a_huge_entry_ends():
    printed = f"{SAG} + (l + w + E + I + 1)^60 - (l + w + E + I + 1)^59 (l + w + E + I + 1.0)"
    assert verdict("simple-uniform", "deflection(l/2)", printed) in (
        "proved",
        "agrees",
        "undecided",
    )


def test_sympy_entries():
    w, l, E, I = sympy.symbols("w l E I")
    assert verdict("simple-uniform", "deflection(l/2)", -5 * w * l**4 / (384 * E * I)) == "proved"


def test_the_outcome_is_a_value():
    found = solved("simple-uniform").check("reaction(0)", "w l/3")
    assert not found
    assert (found.quantity, found.printed, found.read_as) == ("reaction(0)", "w l/3", "l*w/3")
    assert pickle.loads(pickle.dumps(found)) == found
    assert hash(found) == hash(solved("simple-uniform").check("reaction(0)", "w l/3"))
    assert r"\frac{w l}{3} \ne \frac{w l}{2}" in found._repr_latex_()
    assert "mfrac" in ElementTree.tostring(ElementTree.fromstring(found._repr_html_()), "unicode")
    with pytest.raises(AttributeError):
        found.verdict = "proved"


def test_checking_leaves_the_solution_as_it_was():
    solution = beam()
    solution.check("moment(x)", "F sqrt(x) sin(a) |x - l/2|")
    assert solution.find("deflection(x)").latex == beam().find("deflection(x)").latex


def test_a_ladder_of_cases_is_read_in_order():
    shape = {"shape": "i_section", "width": 4, "height": 6, "thickness": 1}
    solution = sm.Section(section=shape).solve()
    assert solution.check("width(y)", "{4 if y < -2; 1 if y < 2; 4 otherwise}").passed
    assert not solution.check("width(y)", "{4 if y < -2; 2 if y < 2; 4 otherwise}").passed

"""[size] where a requirement holds on windows, by cases, or by a sign. Statics gives the values."""

import math
from dataclasses import replace

import numpy as np
import pytest
import sympy
from scipy.optimize import brentq

import symmech as sm
from symmech.algebra.precision import mp
from symmech.core.reply import Replies
from symmech.numeric import bracketing
from tests.helpers import same

SPAN = {
    "length": 8,
    "EI": 1,
    "supports": [sm.Pin(0), sm.Roller(8)],
    "loads": [sm.Distributed(down=1), sm.Force("a", down=10)],
}
#: Under the load M = 1.75 a (8 - a), which is 27 at these places.
NEAR, FAR = 4 - math.sqrt(4 / 7), 4 + math.sqrt(4 / 7)
OVERHUNG = {
    "length": "L",
    "supports": [sm.Pin("a"), sm.Roller("L - a")],
    "loads": [sm.Distributed(down="w")],
    "assume": ["a < L/2"],
}
ROD = {
    "length": "2 m",
    "E": "200 GPa",
    "section": {"shape": "circle", "diameter": "d"},
    "supports": [sm.Fixed(0)],
    "loads": [sm.Force("2 m", down="10 kN")],
}


def sized(keys, unknown, *require, kind=sm.Beam, **size):
    return kind(**keys, size=sm.Size(unknown, require, **size)).solve()


def notes(result):
    return " ".join(result._reply.answer.notes)


def holds(result, **values):
    """Whether the result's conditions hold at these values."""
    limits = [limit for limit, _ in result._reply.answer.limits]
    return all(e.subs({s: values[s.name] for s in e.free_symbols}) >= 0 for e in limits)


def tip_and_middle(a):
    """Deflections of the overhung beam, for L = w = EI = 1."""
    span = 1 - 2 * a
    tip = a * (span**3 - 6 * a**2 * span - 3 * a**3) / 24
    return tip, -(span**2) * (5 * span**2 - 24 * a**2) / 384


@pytest.mark.parametrize("moment", ["moment(a)", "max_moment"])
def test_a_gap_between_two_ranges(moment):
    solution = sized(SPAN, "a", f"{moment} <= 27", "a <= 4", goal="max")
    assert solution.find("a").value == pytest.approx(NEAR, rel=1e-12)
    assert f"up to {NEAR:.6g} and from {FAR:.6g} to 8" in notes(solution.find("required(1)"))
    assert solution.verify()


@pytest.mark.parametrize(
    ("more", "goal", "expected"),
    [("a <= 6", "max", 6), ("a >= 1", "min", 1), ("a >= 3.5", "min", FAR), ("a >= 1", "max", NEAR)],
)
def test_the_best_end_of_all_the_ranges(more, goal, expected):
    solution = sized(SPAN, "a", "moment(a) <= 27", more, goal=goal)
    assert solution.find("a").value == pytest.approx(expected, rel=1e-12)
    assert f"{FAR:.6g}" in solution.derivation().render()


def test_a_stock_size_lies_in_a_range():
    solution = sized(SPAN, "a", "moment(a) <= 27", "a <= 6", goal="max", stock=[2, 3, 4, 4.5, 7])
    assert solution.find("stock_size").value == 3
    assert solution.verify()


@pytest.mark.parametrize("short", ["1", "1e-8", "1e-16", "0"])
def test_no_algebraic_window_is_too_narrow(short):
    found = sized(SPAN, "a", f"moment(a) >= 28 - {short}").find("a")
    assert found.value == pytest.approx(4 - math.sqrt(float(short) / 1.75), rel=1e-13)


def test_a_window_with_no_formula():
    """The overhang's moment is 2 at a = 4, and the span's at a = 4.5."""
    keys = {"length": 6, "supports": [sm.Pin(0), sm.Roller("a")], "loads": [sm.Distributed(down=1)]}
    found = sized(keys, "a", "max_moment <= 2").find("a")
    assert found.value == pytest.approx(4, rel=1e-12)
    assert "from 4 to 4.5" in notes(found)


def test_a_window_narrower_than_the_scan():
    keys = OVERHUNG | {"values": {"L": 1, "w": 1}}
    solution = sized(keys, "a", "max_moment <= 0.02145", goal="max")
    assert solution.find("a").value == pytest.approx(math.sqrt(2 * 0.02145), rel=1e-12)
    assert f"from {0.25 - 2 * 0.02145:.6g} to" in notes(solution.find("a"))


def test_a_narrow_window_of_a_transcendental_margin():
    found = sized(SPAN | {"values": {"c": 3}}, "a", "exp(-9 (a/c - 1)^2) >= 0.999999").find("a")
    assert found.value == pytest.approx(3 - math.sqrt(-math.log(0.999999)), rel=1e-11)


@pytest.mark.parametrize("seed", range(6))
def test_against_a_scan(seed):
    """The reaction is 14 - 1.25 a."""
    rng = np.random.default_rng(seed)
    m, r, c = (round(rng.uniform(*ends), 2) for ends in ((15, 27.9), (5, 12), (0.2, 3)))
    require = ["max(moment(a), (3 reaction(0) - F) l) <= M", "abs(reaction(0) - R) >= C"]
    keys = SPAN | {"values": {"M": m, "R": r, "C": c, "F": 15, "l": 1}}
    a = np.linspace(0, 8, 80001)
    reaction = 14 - 1.25 * a
    met = (np.maximum(1.75 * a * (8 - a), 3 * reaction - 15) <= m) & (abs(reaction - r) >= c)
    met &= (a >= 0.1) & (a <= 7.9)
    for goal, expected in (("min", a[met][0]), ("max", a[met][-1])):
        found = sized(keys, "a", *require, "a >= 0.1", "a <= 7.9", goal=goal).find("a")
        assert found.value == pytest.approx(expected, abs=2e-4)


def test_a_range_past_a_pole_is_passed_over():
    stress = "abs(max_bending_stress / (1 - (0.2 m/d)^4)) <= 100 MPa"
    found = sized(ROD, "d", stress, "d >= 50 mm").find("d")
    expected = brentq(lambda d: 64e4 / (math.pi * d**3) / (1 - (0.2 / d) ** 4) - 1e8, 0.201, 1)
    assert found.value == pytest.approx(expected)
    assert "from 50 mm to" in notes(found)
    assert "passed over" in notes(found)


def test_a_window_in_symbols_keeps_its_far_end():
    keys = {"length": "L", "supports": [sm.Pin(0), sm.Roller("L")]}
    found = sized(keys | {"loads": [sm.Force("a", down="P")]}, "a", "moment(a) >= M", "a >= c")
    size = found.find("a").function("L", "P", "M", "c")
    assert size(8, 2, 3, [1, 5]) == pytest.approx([2, 5])
    assert holds(found.find("a"), L=8, P=2, M=3, c=5)
    assert not holds(found.find("a"), L=8, P=2, M=3, c=7)


def test_either_fibre_may_govern():
    keys = {"section": {"shape": "rectangle", "width": "b", "height": "h"}, "moment": "M"}
    keys |= {"axial_force": "-N", "strength": "St", "compressive_strength": "Sc"}
    found = sized(keys, "h", "safety_factor(rankine) >= n", kind=sm.MemberStress).find("h")
    height = found.function("b", "M", "N", "St", "Sc", "n")
    assert height(1, 3, 2, 1, 4, 1) == pytest.approx(math.sqrt(19) - 1)  # 18/h^2 - 2/h = 1
    assert height(1, 3, 2, 4, 1, 1) == pytest.approx(math.sqrt(19) + 1)  # 18/h^2 + 2/h = 1
    assert not found._reply.answer.limits


def test_a_mean_stress_of_either_sign():
    keys = {"bending_stress": {"max": "s", "min": "-p"}}
    solution = sized(keys, "p", "safety_factor(goodman) >= n", kind=sm.Fatigue, goal="max")
    found = solution.find("p")
    assert found.function("S_e", "S_ut", "n", "s")(200, 600, 1, [280, 100]) == pytest.approx(
        [40, 300]
    )
    assert not holds(found, S_e=200, S_ut=600, n=1, s=310)  # fails even with p = 0
    assert not holds(solution.find("required(1)"), S_e=200, S_ut=600, n=1, s=310)
    assert "provided that" in solution.derivation().render()


def test_a_column_is_sized_in_both_regimes():
    keys = {"length": "l", "section": ROD["section"], "strength": "S_y"}
    keys |= {"supports": [sm.Pin(0), sm.Pin("l")]}
    solution = sized(keys, "d", "critical_load >= P", kind=sm.Column)
    euler = (64 * 88e3 * 1.5**2 / (math.pi**3 * 207e9)) ** 0.25
    johnson = 2 * math.sqrt(88e3 / (math.pi * 500e6) + 500e6 * 0.375**2 / (math.pi**2 * 207e9))
    diameter = solution.find("d").function("P", "E", "S_y", "l")
    assert diameter(88e3, 207e9, 500e6, [1.5, 0.375]) == pytest.approx([euler, johnson])
    assert solution.derivation().verify()


def test_a_shear_stress_is_limited_in_magnitude():
    keys = {"length": "2 m", "G": "80 GPa", "section": ROD["section"]}
    keys |= {"supports": [{"type": "fixed", "at": 0}]}
    keys |= {"loads": [{"type": "torque", "at": "2 m", "value": "-1 kN*m"}]}
    solution = sized(keys, "d", "shear_stress(0) <= 40 MPa", "twist(2 m) <= 10 deg", kind=sm.Shaft)
    assert solution.find("d").value == pytest.approx((16e3 / (math.pi * 40e6)) ** (1 / 3))


def test_a_peak_is_a_magnitude_inside_a_sum():
    solution = sized(ROD, "d", "max_moment/(pi d^3/32) + 50 kN/(pi d^2/4) <= 100 MPa")
    expected = brentq(lambda d: 64e4 / (math.pi * d**3) + 2e5 / (math.pi * d**2) - 1e8, 0.01, 1)
    assert solution.find("d").value == pytest.approx(expected)


def test_a_negative_limit_keeps_the_sign():
    expected = (64 * 10e3 * 8 / (3 * 200e9 * math.pi * 0.005)) ** 0.25
    found = sized(ROD, "d", "max_deflection >= -5 mm").find("d")
    assert found.value == pytest.approx(expected)
    assert not notes(found)


def test_a_requirement_met_by_a_minus_sign_draws_a_warning():
    stress = "moment(0)/(pi d^3/32) <= 100 MPa"
    assert "abs(...)" in notes(sized(ROD, "d", stress, "max_deflection <= 50 mm").find("d"))
    assert not notes(sized(ROD, "d", stress, "max_deflection <= 5 mm").find("d"))
    with pytest.raises(sm.InputError, match=r"abs\(\.\.\.\)"):
        sized(ROD, "d", stress).find("d")


def test_symbols_that_cancel_need_no_values():
    solution = sized(OVERHUNG, "a", "deflection(0) <= deflection(L/2)")
    expected = brentq(lambda a: np.subtract(*tip_and_middle(a)), 0.1, 0.3, xtol=1e-15)
    assert solution.find("a").function("L")(3) == pytest.approx(3 * expected, rel=1e-12)
    assert solution.derivation().verify()


def test_symbols_cancel_where_there_is_no_formula():
    keys = {"length": "L", "supports": [sm.Fixed(0), sm.Spring("L", k="k")]}
    keys |= {"loads": [sm.Distributed(down="w")]}
    found = sized(keys, "k", "max_deflection <= w L^4/(16 E I)").find("k")
    assert found.function("E", "I", "L")(5, 7, 2) == pytest.approx(3 * 5 * 7 / 2**3)


def test_symbols_that_do_not_cancel_are_asked_for():
    with pytest.raises(sm.NoClosedFormError, match="Give them values"):
        sized(OVERHUNG, "a", "deflection(0) + c <= deflection(L/2)").find("a")


def test_an_equation():
    solution = sized(OVERHUNG, "a", "slope(0) = 0")
    assert same(solution.find("a").expr, "(3 - sqrt(3)) L/6")
    assert solution.derivation().verify()
    assert sized(SPAN, "a", "moment(a) == 27", "a >= 4").find("a").value == pytest.approx(FAR)
    assert sized(SPAN, "a", sympy.Eq(sympy.Symbol("a") ** 2, 9)).find("a").value == 3
    with pytest.raises(sm.InputError, match="no value of a meets both"):
        sized(SPAN, "a", "moment(a) = 27", "a >= 5").find("a")


@pytest.mark.parametrize("factor", ["2", "1/2", "1.00001"])
@pytest.mark.parametrize("query", ["d", "required(1)", "stock_size", "governing_requirement"])
def test_a_wrong_size_fails_its_verification(query, factor):
    require = "max_bending_stress <= 100 MPa", "max_deflection <= 5 mm"
    solution = sized(ROD, "d", *require, stock=["80 mm", "160 mm", "320 mm"])
    answer = solution.find(query)._reply.answer
    wrong = replace(answer, expr=answer.expr * sympy.Rational(factor))
    solution._analysis.kept(Replies).clear()
    if query == "d":
        solution._analysis.sizing.answer = wrong
    else:
        solution._analysis.answers[
            next(k for k, a in solution._analysis.answers.items() if a is answer)
        ] = wrong
    subject = "size" if query == "d" else query
    assert any(what.startswith(f"{subject}: ") for what in solution.verify().failures)


def test_a_scan_is_refined_at_peaks_dips_and_edges():
    def f(x):
        """A window at 2, a gap at 6, and no value past 8.5."""
        return mp.nan if x > 8.5 else min(max(0.01 - abs(x - 2), x - 4.2), abs(x - 6) - 0.01)

    scan = bracketing.refined(f, {x + 0.3: f(x + 0.3) for x in range(10)}, 30)
    found = bracketing.runs(f, scan, bracketing.Run(0, 10), 12)
    ends = [float(end) for run in found for end in (run.low, run.high)]
    assert ends == pytest.approx([1.99, 2.01, 4.2, 5.99, 6.01, 8.5])
    assert [len(run.roots) for run in found] == [2, 2, 1]

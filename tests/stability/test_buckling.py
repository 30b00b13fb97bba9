"""Elastic buckling against classical results."""

import pickle

import mpmath
import pytest
import sympy

import symmech as sm
from symmech import Fixed, Guided, Pin, RotationalSpring, Segment, Spring
from tests.helpers import same


def solved(*supports, **keys):
    return sm.Column(length="l", supports=supports, **keys).solve()


@pytest.mark.parametrize(
    ("supports", "constant", "mode"),
    [
        ([Pin(0), Pin("l")], "1", "sin(pi x / l)"),
        ([Fixed(0)], "1/4", "1 - cos(pi x / (2 l))"),
        ([Fixed("l")], "1/4", "1 - sin(pi x / (2 l))"),
        ([Fixed(0), Fixed("l")], "4", "1 - cos(2 pi x / l)"),
        ([Fixed(0), Guided("l")], "1", "1 - cos(pi x / l)"),
        ([Pin(0), Guided("l")], "1/4", "sin(pi x / (2 l))"),
        ([Pin(0), Pin("l/3"), Pin("2 l/3"), Pin("l")], "9", "sin(3 pi x / l)"),
    ],
)
def test_exact_roots_are_exact(supports, constant, mode):
    solution = solved(*supports)
    assert same(solution.critical_load, f"({constant}) pi^2 E I / l^2")
    assert same(solution.mode("x"), mode)
    assert solution.find("critical_load").method == "closed form"
    assert solution.verify()


def test_fixed_pinned_to_any_precision():
    solution = solved(Fixed(0), Pin("l"))
    assert same(solution.characteristic_equation, "sin(u) - u cos(u)")
    assert float(
        solution.effective_length.subs(sympy.Symbol("l", positive=True), 1)
    ) == pytest.approx(0.699156, abs=1e-6)
    result = solution.find("critical_load")
    with mpmath.workdps(200):
        u = mpmath.findroot(lambda u: mpmath.tan(u) - u, 4.49)
        assert abs(result.function("E", "I", "l", backend="mpmath")(1, 1, 1) - u**2) < 1e-195
    assert result.method == "numeric"
    assert "2.04575" in result.latex


def test_a_computed_root_works_as_any_sympy_number():
    load = solved(Fixed(0), Pin("l"), EI=1).critical_load
    (l,) = load.free_symbols
    for copy in (pickle.loads(pickle.dumps(load)), sympy.sympify(str(load), {"l": l})):
        assert sympy.lambdify(l, sympy.simplify(copy))(1.0) == pytest.approx(20.19072856)


def test_a_root_very_near_a_round_one_is_not_called_exact():
    constant = solved(Fixed(0), Spring("l", "10^-70 E I / l^3")).end_constant
    # To first order the spring adds 8 k l / pi^2 to the load.
    assert float((constant.evalf(120) - sympy.Rational(1, 4)) * 10**70) == pytest.approx(
        8 / mpmath.pi**4
    )


def test_a_stepped_cantilever_whose_root_is_an_arctangent():
    solution = solved(Fixed(0), segments=[Segment(0, "2 l/3", EI="4 E I")])
    assert solution.find("critical_load").method == "closed form"
    assert solution.check("critical_load", "9 atan(sqrt(2))^2 E I / l^2").verdict in (
        "proved",
        "agrees",
    )


def test_symbolic_restraints_give_the_equation_and_then_numbers():
    solution = solved(Pin(0), RotationalSpring(0, "k"))
    assert same(solution.characteristic_equation, "k l cos(u) - E I u sin(u)")
    with pytest.raises(sm.NoClosedFormError, match="values"):
        _ = solution.critical_load
    assert solution.derivation().verify()
    valued = solution.problem.replace(values={"k": 3, "l": 1, "E": 1, "I": 1}).solve()
    load = valued.find("critical_load")
    assert load.value == pytest.approx(mpmath.findroot(lambda u: u * mpmath.tan(u) - 3, 1.2) ** 2)
    assert load.function("k")(1.0) == pytest.approx(0.8603335890**2)


def test_symbolic_steps_give_the_classical_equation():
    solution = solved(Fixed(0), I="I1", segments=[Segment(0, "a", I="I2")])
    f = solution.find("characteristic_equation").function("u", "l", "a", "I1", "I2")
    u = mpmath.findroot(lambda u: mpmath.tan(0.7 * u) * mpmath.tan(0.3 * u / 3**0.5) - 3**0.5, 2)
    assert f(float(u), 1, 0.3, 1, 3) == pytest.approx(0, abs=1e-12)


def test_sway_competes_with_bending():
    solution = solved(Pin(0), Spring("l", "k"))
    assert solution.check("critical_load", "min(k l, pi^2 E I / l^2)").verdict == "proved"
    assert same(solved(Pin(0), Spring("l", "E I / l^3")).mode("x"), "x/l")


def test_a_double_root_has_two_modes():
    solution = sm.load("column-braced").solve()
    assert same(solution.buckling_load(1), "4 pi^2 E I / l^2")
    assert same(solution.buckling_load(2), "4 pi^2 E I / l^2")
    values = [[solution.mode(at, n) for at in ("l/4", "l/2")] for n in (1, 2)]
    assert sympy.Matrix(values).det() != 0


def test_the_weakest_axis_governs_unless_another_is_named():
    section = {"shape": "rectangle", "width": "b", "height": "3 b"}
    assert same(solved(Fixed(0), section=section).critical_load, "pi^2 E b^4 / (16 l^2)")
    assert same(
        solved(Fixed(0), section=section, axis="x").critical_load, "9 pi^2 E b^4 / (16 l^2)"
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"supports": [Pin(0)]}, "mechanism.*swing"),
        ({"supports": []}, "mechanism.*sideways"),
        ({"supports": [Pin(0), Pin("l")], "hinges": ["l/2"]}, "mechanism.*hinge"),
        ({"supports": [Fixed(0)], "EI": "E I (1 + x/l)"}, "EI: .*segments"),
        ({"supports": [Fixed(0, displacement="d")]}, "unknown key"),
        ({"supports": [Pin(0), Pin("a"), Pin("b")]}, "order of"),
        ({"supports": [Fixed(0)], "end_constant": "recomended"}, 'Did you mean "recommended"'),
        ({"supports": [Fixed(0)], "eccentricity": -1}, "eccentricity"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(sm.SymmechError, match=words):
        sm.Column(length="l", **keys)


def test_the_check_says_how_far_the_customary_constant_is():
    verdict = solved(Fixed(0), Pin("l")).check("end_constant", "2")
    assert verdict.verdict == "differs"
    assert "2.24%" in str(verdict)


def test_values_that_shrink_a_stretch_to_nothing_are_verified():
    solution = solved(Fixed(0), Pin("a"), values={"a": 2, "l": 2, "E": 1, "I": 1})
    assert solution.find("critical_load").value == pytest.approx(20.1907286 / 4)
    assert solution.verify()


@pytest.mark.parametrize(
    ("supports", "quantity", "printed", "verdict"),
    [
        ([Fixed(0), Pin("l")], "characteristic_equation", "tan(u) - u", "proved"),
        ([Fixed(0), Pin("l")], "characteristic_equation", "u cot(u) - 1", "proved"),
        ([Fixed(0), Pin("l")], "characteristic_equation", "tan(u) + u", "differs"),
        ([Fixed(0), Fixed("l")], "characteristic_equation", "2 - 2 cos(u) - u sin(u)", "proved"),
        ([Pin(0), Pin("l")], "characteristic_equation", "sin(u/2)", "differs"),
        ([Pin(0), Pin("l")], "characteristic_equation", "0", "differs"),
        (
            [Pin(0), RotationalSpring(0, k="k")],
            "characteristic_equation",
            "u tan(u) - k l / (E I)",
            "proved",
        ),
        ([Fixed(0), Fixed("l")], "mode(x)", "sin(pi x / l)^2", "proved"),
        ([Fixed(0)], "mode(x)", "cos(pi x / (2 l)) - 1", "proved"),
        ([Pin(0), Pin("l")], "mode(x)", "2 sin(2 pi x / l)", "differs"),
        ([Pin(0), Pin("l")], "mode(x)", "0", "differs"),
        ([Pin(0), Pin("l")], "mode(l/2)", "2", "differs"),
    ],
)
def test_a_claim_may_have_another_scale(supports, quantity, printed, verdict):
    assert solved(*supports).check(quantity, printed).verdict == verdict

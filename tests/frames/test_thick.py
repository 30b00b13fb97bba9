"""The forms and the digits of thick curved bars."""

import mpmath
import pytest
from sympy import Add, Symbol, log

import symmech as sm
from symmech.notation.text import text
from tests.helpers import same

RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}


@pytest.fixture(scope="module")
def hook():
    return sm.Frame(
        nodes={"A": ("R", 0), "B": (0, "R")},
        members=[sm.Arc("A", "B", (0, 0), "pi/2")],
        supports=[sm.Fixed("A")],
        loads=[sm.Force("B", fy="F")],
        effects=["curvature", "shear"],
        section=RECTANGLE,
    ).solve()


@pytest.mark.parametrize("ratio", [0.6, 1, 30, 1e3, 1e6])
def test_floats_keep_their_digits_as_the_bar_thins(hook, ratio):
    found = hook.find("displacement(B, y)").function("R", "h", "b", "E", "G", "F")
    with mpmath.workdps(50):
        R = mpmath.mpf(ratio)
        e = R - 1 / mpmath.log((2 * R + 1) / (2 * R - 1))
        exact = mpmath.pi * (R**2 / e - R + 6 * R / 5) / 4
        assert abs(float(found(ratio, 1, 1, 1, 1, 1)) / exact - 1) < 1e-12


@pytest.mark.parametrize(
    "query", ["displacement(B, y) E b / F", "displacement(B, x) + displacement(B, y)"]
)
def test_a_composite_query_has_the_books_logarithm(hook, query):
    found = hook.find(query).expr
    assert {text(part) for part in found.atoms(log)} == {"ln((R + h/2)/(R - h/2))"}
    assert all(len(part.args) == len(Add(*part.args).args) for part in found.atoms(Add))


def test_a_thick_ring_is_written_in_its_neutral_radius():
    ring = sm.Frame(
        nodes={"A": (0, "-R"), "B": (0, "R")},
        members=[sm.Arc("A", "B", (0, 0), "pi"), sm.Arc("B", "A", (0, 0), "pi")],
        supports=[sm.Fixed("A")],
        loads=[sm.Force("B", fy="P")],
        effects=["curvature"],
        section=RECTANGLE,
    ).solve()
    assert text(ring.moment("A", "B")) == "P*h/(pi*ln((R + h/2)/(R - h/2)))"  # P r_n / pi
    assert ring.derivation().verify()


def test_an_integral_in_the_working_keeps_e():
    derivation = sm.load("shigley-4-13").solve().derivation()
    assert derivation.render("text").count("ln(") == 1  # where e is defined


def test_a_distance_may_bring_in_the_angle(hook):
    found = hook.find("moment(A, B, R theta)").expr
    assert Symbol("theta", positive=True) in found.free_symbols
    assert same(found, "-F R cos(theta)")


def test_the_working_says_when_bending_is_left_out():
    roof = sm.Frame(
        nodes={"A": (0, 0), "B": ("a", "h"), "C": ("2 a", 0)},
        members=[sm.Straight("A", "B"), sm.Straight("B", "C")],
        supports=[sm.Pin("A"), sm.Pin("C")],
        loads=[sm.Force("B", fy="-P")],
        effects=["axial"],
    )
    assert "Bending is left out" in " ".join(roof.solve().derivation().render("text").split())

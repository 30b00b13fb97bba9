"""A frame's verification passes right answers, and fails wrong ones."""

from dataclasses import replace
from itertools import pairwise
from unittest import mock

import pytest

from symmech import Arc, Distributed, Fixed, Force, Frame, Link, Pin, Roller, Spring, Straight
from symmech.frames.stiffness import Stiffnesses
from tests.verification.doubling import passes_when_doubled

SPAN = {"A": (0, 0), "B": ("l", 0)}
PORTAL = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}
RECTANGLE = {"shape": "rectangle", "width": 1, "height": 2}


def frame(nodes, supports, loads, members=None, **keys):
    members = members or [Straight(*ends) for ends in pairwise(nodes)]
    return Frame(nodes=nodes, members=members, supports=supports, loads=loads, **keys)


TRUSS = frame(
    PORTAL,
    [Pin("A"), Roller("D")],
    [Force("B", fx="P")],
    [Link(*ends) for ends in ("AB", "BC", "CD", "DA", "AC", "BD")],
)
CASES = {
    "hinges, springs and settlement": (
        frame(
            PORTAL,
            [Fixed("A", rotation="1/9"), Pin("D"), Spring("B", 2, direction="x")],
            [Distributed(on=("D", "C", "B"), normal=[1, 3])],
            hinges=["C"],
            EI=5,
        ),
        "displacement(B, x); rotation(B); end_rotation(C, D); relative_displacement(B, D); "
        "relative_rotation(B, D); reaction(A, x); reaction_moment(A); strain_energy; "
        "energy_share(springs); displacement_share(B, x, settlement); rotation_share(B, z, CB)",
    ),
    "a thick arc in space": (
        frame(
            {"A": (5, 0), "B": (0, 5)},
            [Fixed("A")],
            [Distributed(on="AB", fy="-w", fz="q", projected=True)],
            [Arc("A", "B", (0, 0))],
            effects=["curvature", "torsion", "shear"],
            section=RECTANGLE,
            J=1,
        ),
        "axial_force(A, B, x); shear(B, A, x); moment(B, A, x); torque(A, B); "
        "lateral_shear(B, A, 1); lateral_moment(B, A, x); displacement_share(B, y, curvature)",
    ),
    "unit loads out of the plane": (
        frame(PORTAL, [Fixed("A")], []),
        "flexibility(C, z, D, rx); spring_rate(D, x) + spring_rate(D, y)",
    ),
    "a thrust that stores nothing": (
        frame({"A": (0, 0), "B": (1, 0), "C": (3, 0)}, [Pin("A"), Pin("C")], [Force("B", fx="H")]),
        "reaction(A, x)",
    ),
    "a taper to nothing": (
        frame(SPAN, [Fixed("A")], [Force("B", fy="P")], I="I sqrt(1 - x/l)"),
        "displacement(B, y)",
    ),
    "a truss": (TRUSS, "displacement(B, x); displacement(C, y); axial_force(A, C)"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_doubled_answer_fails(name):
    problem, queries = CASES[name][0], CASES[name][1].split("; ")
    assert passes_when_doubled(problem.replace(find=queries), queries) == []
    outcome = problem.solve().derivation(queries).verify()
    assert outcome, outcome
    assert not outcome.unchecked


def test_every_quantity_is_doubled():
    asked = " ".join(queries for _, queries in CASES.values())
    assert all(usage.split("(")[0] in asked for usage in TRUSS.solve().quantities)


def test_leaving_out_the_product_of_inertia_fails():
    with mock.patch.object(Stiffnesses, "inertia", None):
        section = RECTANGLE | {"rotation": "30 deg"}
        arm = frame(SPAN, [Fixed("A")], [Force("B", fy="P")], section=section).solve()
        assert not arm.verify()


@pytest.mark.parametrize("column", [1, 2, 3, 4])
def test_a_wrong_cell_in_a_truss_table_fails(column):
    derivation = TRUSS.solve().derivation("displacement(B, x)")

    def spoilt(step):
        if not step.table:
            return step
        first = list(step.table.rows[0])
        first[column] = (2 * first[column][0],)
        return replace(step, table=replace(step.table, rows=(tuple(first), *step.table.rows[1:])))

    outcome = replace(derivation, steps=tuple(map(spoilt, derivation.steps))).verify()
    assert outcome.failures
    assert all(f"row 1, column {column + 1}" in failure for failure in outcome.failures)


def test_a_force_that_cancels_in_decimals_is_no_failure():
    feet = {"A": (-1.3, 0), "B": (0, 0), "C": (1.3, 0), "E": (-2.7, 0), "G": (2.7, 0)}
    fan = frame(
        feet | {"D": (0, 2.1)},
        [Pin(foot) for foot in feet],
        [Force("D", fx="P")],
        [Link(foot, "D") for foot in feet],
    ).solve()
    assert fan.axial_force("B", "D") == 0
    assert fan.derivation(["axial_force(B, D)", "displacement(D, y)"]).verify()


def test_an_arc_in_rounded_decimals_keeps_its_digits():
    def thrust(end):
        parts = [Fixed("A"), Pin("B")], [Distributed(on="AB", fy=-1)]
        arch = frame({"A": (2, 0), "B": (end, end)}, *parts, [Arc("A", "B", (0, 0), "45 deg")])
        solution = arch.solve()
        assert solution.verify()
        return solution.find("reaction(A, x)").value

    assert thrust(1.4142136) == pytest.approx(thrust("sqrt(2)"), rel=1e-6)

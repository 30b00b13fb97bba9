"""Torsion's second route notices a wrong answer, and agrees with published figures."""

import math
from unittest import mock

import pytest

import symmech as sm
from symmech.sections.torsion import rectangle_steps
from symmech.sections.torsion.verify import twisting
from symmech.verification.points import Points
from tests.verification.doubling import passes_when_doubled

WHOLE = ["torsion_constant", "max_torsion_stress", "twist_rate", "torque"]
PLACE = ["max_torsion_stress_at(x)", "max_torsion_stress_at(y)"]
FIELD = ["stress_function", "tau_zx", "tau_zy", "torsion_stress"]
RECTANGLE = {"shape": "rectangle", "width": 2, "height": 1}
CELLS = {
    "shape": "thin_walled",
    "thickness": "t",
    "nodes": {"A": [0, "R"], "B": [0, "-R"], "C": ["R", "R"], "D": ["R", "-R"], "E": ["3 R", "R"]},
    "walls": [
        {"start": "A", "end": "B", "angle": "180 deg"},
        {"start": "A", "end": "B", "thickness": "2 t"},
        *({"start": start, "end": end} for start, end in ("BD", "DC", "EA")),
    ],
}


@pytest.mark.parametrize(
    ("section", "queries"),
    [
        ({"shape": "ellipse", "width": "3 a", "height": "a"}, [*WHOLE, *PLACE, *FIELD]),
        (RECTANGLE, ["k1", "k2(3)"]),
        (
            CELLS,
            [*WHOLE, "cell_flow(2)", "cell_area(1)", "wall_flow(B, A, 2)", "wall_stress(C, E)"],
        ),
    ],
)
def test_a_doubled_answer_is_noticed(section, queries):
    assert passes_when_doubled(sm.Section(section=section), queries) == []


@pytest.mark.parametrize(
    ("section", "queries", "more"),
    [
        (RECTANGLE, [*WHOLE, "tau_zx(0, 1/2)", "stress_function"], {"torque": "-T"}),
        (RECTANGLE, [*WHOLE, *FIELD], {"method": "thin_walled", "twist_rate": "theta"}),
        ({"shape": "circle", "radius": "a"}, [*WHOLE, *FIELD], {"torque": 0}),
        ({"shape": "tube", "outer_diameter": 9, "thickness": 1}, [*WHOLE, *FIELD], {}),
        ({"shape": "angle", "width": 2, "height": 2, "thickness": 1}, [*WHOLE, *PLACE], {}),
        ({"shape": "boundary", "equation": "x^2 + x y + 2 y^2 = a^2"}, [*WHOLE, *PLACE], {}),
        (
            {"shape": "box", "width": 5, "height": 9, "thickness": 0.2, "rotation": "30 deg"},
            [*WHOLE, *PLACE, "wall_flow(B, A)"],
            {"method": "thin_walled"},
        ),
    ],
)
def test_a_right_answer_and_its_working_pass(section, queries, more):
    outcome = sm.Section(section=section, **more).solve().derivation(queries).verify()
    assert outcome, outcome
    assert not outcome.unchecked, outcome


@pytest.mark.parametrize(
    ("section", "constant", "stress"),
    [
        ({"shape": "rectangle", "width": 1, "height": 1}, 0.1406, 1 / 0.208),
        ({"shape": "regular_polygon", "sides": 3, "side": 1}, math.sqrt(3) / 80, 20),
        ({"shape": "ellipse", "width": 4, "height": 2}, 8 * math.pi / 5, 1 / math.pi),
        ({"shape": "circle", "radius": 1}, math.pi / 2, 2 / math.pi),
    ],
)
def test_the_reference_gives_saint_venants_figures(section, constant, stress):
    problem = sm.Section(section=section)
    reference = twisting(problem._model.shape, Points(problem, {}).first)
    assert reference.constant == pytest.approx(constant, rel=reference.tolerance)
    assert reference.stress_per_torque == pytest.approx(stress, rel=reference.peak_tolerance)
    assert reference.tolerance < 0.01
    assert reference.peak_tolerance < 0.03


def test_the_fourier_coefficient_is_tested_against_its_integral():
    right = rectangle_steps._fourier
    with mock.patch.object(rectangle_steps, "_fourier", lambda k: -right(k)):
        outcome = sm.Section(section=RECTANGLE).solve().derivation("torsion_constant").verify()
    assert any(failure.startswith("The other two sides: C_n") for failure in outcome.failures)


def test_stresses_of_separate_pieces_have_a_working():
    plates = sm.Section(section={"shape": "two_plates", "width": 3, "height": 2, "gap": 1})
    assert "The fitted function" in str(plates.solve().derivation("tau_zx"))

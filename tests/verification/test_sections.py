import math

import pytest
from pytest import approx

import symmech as sm
from symmech.sections.verify import Outline
from symmech.verification.points import Points
from tests.verification.doubling import passes_when_doubled

PROPERTIES = """area centroid_x centroid_y I_x I_y I_xy polar_moment principal_moment(2)
    principal_angle fibre_distance(left) section_modulus(top) section_modulus_x section_modulus_y
    radius_of_gyration_x radius_of_gyration_y least_radius_of_gyration"""
CUTS = """width(y) first_moment(y) transverse_shear_stress(y) max_transverse_shear_stress
    max_transverse_shear_stress_at shear_factor neutral_radius(R) centroid_radius(R)
    neutral_offset(2)"""
SKEW = {"shape": "polygon", "points": [(5, 20), (9, 20), (8, 23)]}


@pytest.mark.parametrize(
    ("section", "queries"),
    [
        (SKEW, PROPERTIES),
        (SKEW, "shear_factor width(y)"),
        ({"shape": "triangle", "width": "b", "height": "h"}, CUTS),
        ({"shape": "tube", "outer_diameter": "D", "thickness": "D/8"}, "shear_factor"),
    ],
)
def test_a_doubled_answer_fails(section, queries):
    assert passes_when_doubled(sm.Section(section=section), queries.split()) == []


@pytest.mark.parametrize(
    ("section", "keys"),
    [
        ({"shape": "tube", "outer_diameter": "5 mm", "thickness": "1.5 mm"}, {"nu": 0.3}),
        ({"shape": "square", "side": "a", "rotation": "45 deg"}, {"shear_force": "-P"}),
        ({"shape": "boundary", "equation": "x^2/4 + y^2 - 1"}, {}),
        ({"shape": "regular_polygon", "sides": 7, "side": 1}, {"shear_force": 0}),
    ],
)
def test_right_working_raises_no_alarm(section, keys):
    solution = sm.Section(section=section, **keys).solve()
    queries = ["shear_factor", "transverse_shear_stress(y)", "width(-fibre_distance(bottom))"]
    queries += [f"neutral_offset({n} fibre_distance(top))" for n in (1, 2)]
    outcome = solution.derivation(queries).verify()
    assert outcome and not outcome.unchecked, outcome


def test_an_outline_leaves_out_what_is_cut_away():
    plate = {"shape": "rectangle", "width": 4, "height": 1, "corner": [-2, 1]}
    hole = {"shape": "circle", "diameter": 1, "at": [0, -0.5]}
    whole = {"shape": "square", "side": 4}
    problem = sm.Section(section={"shape": "composite", "add": [whole], "subtract": [plate, hole]})
    outline = Outline(problem._model.shape, Points(problem, {}).first)
    assert outline.area == approx(12 - math.pi / 4)
    assert outline.bounds(1) == approx((-2, 1))
    assert outline.width(-0.5) == approx(3)
    assert len(outline.boundary) == 2

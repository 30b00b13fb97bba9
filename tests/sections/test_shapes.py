"""Reading shapes: sums and differences, and what is refused."""

import pytest

import symmech as sm
from tests.helpers import same


def block(width, height, x=0, y=0):
    return {"shape": "rectangle", "width": width, "height": height, "corner": [x, y]}


def built(add, subtract=()):
    return {"shape": "composite", "add": add, "subtract": subtract}


def polygon(points, *holes):
    return {"shape": "polygon", "points": points, "holes": holes}


def solved(section):
    return sm.Section(section=section).solve()


SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
DISC = {"shape": "circle", "diameter": 2}


def test_a_cut_that_removes_the_top_lowers_the_extreme_fibre():
    solution = solved(built([block("b", "h")], [block("b", "c", 0, "h - c")]))
    assert same(solution.fibre_distance("top"), "(h - c)/2")
    assert same(solution.I_x, "b (h - c)^3/12")


def test_touching_parts_twist_as_one_piece():
    halves = solved(built([block(1, 2), block(1, 2, 1, 0)]))
    assert halves.find("torsion_constant").value == pytest.approx(16 * 0.140577014955)


def test_four_plates_close_into_a_box():
    plates = [block(4, 1), block(1, 2, 0, 1), block(1, 2, 3, 1), block(4, 1, 0, 3)]
    loops = sm.Section(section=built(plates))._model.shape.loops
    assert sorted((loop.hole, len(loop.edges)) for loop in loops) == [(False, 4), (True, 4)]


def test_arcs_cancel_too():
    tube = {"shape": "tube", "outer_diameter": 4, "inner_diameter": 2}
    assert same(solved(built([tube, DISC])).torsion_constant, "8 pi")
    lower = solved(built([DISC], [{"shape": "semicircle", "radius": 1}]))
    assert same(lower.fibre_distance("top"), "4/(3 pi)")


def test_a_spandrel():
    quarter = {"shape": "quarter_circle", "radius": "r"}
    solution = solved(built([block("r", "r")], [quarter]))
    assert same(solution.centroid_x, "2 r/(3 (4 - pi))")


def test_parts_whose_order_is_open_still_have_an_area():
    solution = solved(built([block("a", "t"), block("b", "t", 0, "t")]))
    assert same(solution.area, "t (a + b)")
    assert same(solution.fibre_distance("bottom"), "t (a + 3 b)/(2 (a + b))")


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("circle", "expected a table"),
        ({"diameter": 1}, '"shape" is missing'),
        ({"shape": "pipe"}, 'Did you mean "tube"'),
        ({"shape": "circle", "diamter": 1}, 'Did you mean "diameter"'),
        ({"shape": "rectangle", "width": 1}, '"height" is missing'),
        ({"shape": "circle", "diameter": -1}, "section.diameter: it must be positive"),
        ({"shape": "circle", "diameter": "x"}, "coordinate"),
        ({"shape": "circle", "diameter": 2, "radius": 1}, "exactly one"),
        ({"shape": "tube", "outer_diameter": 1, "inner_diameter": 2}, "must be less than"),
        ({"shape": "i_section", "width": 5, "height": 2, "thickness": 1}, "two flanges"),
        ({"shape": "regular_polygon", "sides": 2.5, "side": 1}, "whole number"),
        ({"shape": "square", "side": 1, "rotation": 45}, "45 deg"),
        ({"shape": "ellipse", "width": 1, "height": 2, "rotation": "30 deg"}, "right angles"),
        (polygon([(0, 0), (1, 1)]), "three or more"),
        (polygon([(0, 0), (1, 1), (2, 2)]), "no area"),
        (polygon([(0, 0), (1, 1), 2]), "expected a point"),
        (polygon([(0, 0), (4, 4), (4, 0), (0, 1)]), "crosses itself"),
        (polygon([(0, 0), ("a", "b"), ("a", 0), (0, "2*b")]), "crosses itself"),
        (polygon(SQUARE, [(3, 1), (5, 1), (3, 2)]), "hole strays"),
        (polygon(SQUARE, [(5, 1), (6, 1), (5, 2)]), "hole strays"),
        (polygon(SQUARE, [(1, 1), (3, 1), (1, 3)], [(1, 1), (3, 1), (3, 3)]), "overlaps another"),
        (built([block(2, 2), block(2, 2, 1, 1)]), "parts overlap"),
        (built([block("a", "b"), block("a", "c")]), "parts overlap"),
        (built([block(2, 2)], [{**DISC, "at": [1.01, 1]}]), "no material"),
        (built([DISC], [DISC]), "no material is left"),
        (built([]), "empty"),
    ],
)
def test_nonsense_is_refused(section, words):
    with pytest.raises(sm.InputError, match=words):
        sm.Section(section=section)


def test_values_settle_the_way_round_and_the_corner():
    drawn = polygon([(0, 0), ("a", "b"), ("c", "d")])
    solution = sm.Section(section=drawn, values={"a": 1, "b": 5, "c": 4, "d": 1}).solve()
    assert solution.find("area").value == 9.5
    assert solution.assumptions == ["a*d < b*c"]
    leaning = {"shape": "triangle", "width": "b", "height": 3, "apex": "a", "corner": [1, 0]}
    solution = sm.Section(section=built([leaning]), values={"a": 4, "b": 2}).solve()
    assert solution.find("centroid_x").value == 3


def test_values_are_checked_against_the_shape():
    tube = {"shape": "tube", "outer_diameter": "D", "inner_diameter": "d"}
    with pytest.raises(sm.InputError, match="must be less than"):
        sm.Section(section=tube, values={"D": 1, "d": 2})


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("width(3)", "outside the section"),
        ("width(0, left)", "above"),
        ("shear_factor", "no width"),
        ("neutral_radius(0)", "must be positive"),
        ("fibre_distance(botom)", "bottom"),
        ("principal_moment(3)", "two principal"),
    ],
)
def test_queries_without_an_answer(query, words):
    with pytest.raises(sm.InputError, match=words):
        solved({"shape": "two_plates", "width": 1, "height": 4, "gap": 2}).find(query)

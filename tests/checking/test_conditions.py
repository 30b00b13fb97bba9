"""A result that holds only under a condition is never reported as simply proved."""

import json

import pytest

import symmech as sm
from symmech.checking.outcome import CheckedClaim
from symmech.core.conditions import bounds_an_argument
from symmech.render.reports import html, latex, text
from symmech.render.reports import json as as_json

STRUT = sm.MemberStress(
    section={"shape": "rectangle", "width": "b", "height": "h"},
    moment="M",
    axial_force="-N",
    strength="St",
    compressive_strength="Sc",
    size={"unknown": "h", "require": ["safety_factor(rankine) >= n"]},
).solve()
# From 6 M/(b h^2) + N/(b h) = Sc/n, and from 6 M/(b h^2) - N/(b h) = St/n.
CRUSHING = "(N n + sqrt(N^2 n^2 + 24 M Sc b n))/(2 Sc b)"
TEARING = "(-N n + sqrt(N^2 n^2 + 24 M St b n))/(2 St b)"
COLUMN = sm.load("euler-johnson").solve()
JOHNSON = "A (S_y - (S_y l/(2 pi k))^2/(C E))"


def test_a_size_for_one_way_of_failing_is_not_proved_for_all_values():
    found = [STRUT.check("h", printed) for printed in (CRUSHING, TEARING)]
    assert not all(found)
    assert all(check.conditions for check in found if check)
    assert STRUT.check("h", f"max({CRUSHING}, {TEARING})")


def test_the_condition_is_stated_unless_where_implies_it():
    found = COLUMN.check("johnson_load", JOHNSON)
    (condition,) = found.conditions
    assert found.verdict == "proved"
    assert f"provided that {condition}" in str(found)
    for where in (condition, "S_y l^2 < 4 pi^2 C E k^2"):
        assert COLUMN.check("johnson_load", JOHNSON, where=where).conditions == ()


def test_every_format_states_it():
    found = COLUMN.check("johnson_load", JOHNSON)
    items = [CheckedClaim("file", "", "file", sm.Claim("johnson_load", JOHNSON), found)]
    shown = [report.render(items) for report in (text, html, latex, as_json)]
    assert all(
        "provided that" in page for page in [*shown, found._repr_latex_(), found._repr_html_()]
    )
    assert json.loads(shown[-1])["claims"][0]["conditions"] == list(found.conditions)


def test_nothing_is_proved_outside_it():
    with pytest.raises(sm.InputError, match="not derived where"):
        COLUMN.check("johnson_load", JOHNSON, where="S_y l^2 > 4 pi^2 C E k^2")


def test_a_condition_about_the_worst_point_is_not_taken_for_granted():
    section = {"shape": "rectangle", "width": "b", "height": "h"}
    beam = sm.MemberStress(section=section, moment="M", shear_force="V").solve()
    found = beam.check("principal(1)", str(beam.find("principal(1)").expr))
    assert found and found.conditions


def test_only_a_size_must_be_said_to_keep_its_position_on_the_member():
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force("l", down="q a")])
    assert not beam.solve().find("moment(a)").conditions
    assert not beam.solve().check("moment(a)", "q a (a - l)").conditions
    sized = beam.replace(size=sm.Size("q", ["-moment(a) <= M"], "max")).solve()
    found = sized.check("q", "M/(a (l - a))")
    assert found and found.conditions == ("a <= l",)
    assert sized.find("q").conditions == ["a <= l"]


def test_an_order_that_a_section_leaves_open_is_tried_both_ways():
    flange = {"shape": "rectangle", "width": "b", "height": "t", "corner": [0, 0]}
    web = {"shape": "rectangle", "width": "c", "height": "h", "corner": [0, "t"]}
    hole = {"shape": "circle", "diameter": "t/1000", "at": ["t/500", "t/2"]}
    section = {"shape": "composite", "add": [flange, web], "subtract": [hole]}
    solution = sm.Section(section=section, assume=["t < b", "t < c"]).solve()
    with pytest.raises(sm.OpenOrderError) as caught:
        solution.find("fibre_distance(top)")
    assert len(caught.value.orders) == 2


@pytest.mark.parametrize(
    ("problem", "query"),
    [
        (sm.load("simple-uniform"), "moment(l/3)"),
        (sm.Column(length="l", supports=[sm.Pin(0), sm.Pin("l")]), "mode(l/3)"),
        (sm.Section(section={"shape": "rectangle", "width": "b", "height": "h"}), "width(h/4)"),
        (
            sm.MemberStress(section={"shape": "circle", "diameter": "d"}, moment="M"),
            "normal_stress(0, d/4)",
        ),
    ],
)
def test_the_bounds_of_an_argument_are_known_by_their_words(problem, query):
    reply = problem.solve().find(query)._reply
    assert reply.answer.limits
    assert all(bounds_an_argument(*limit, reply.analysis) for limit in reply.answer.limits)

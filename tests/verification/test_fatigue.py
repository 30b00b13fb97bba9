"""Fatigue's second route notices a wrong answer, and passes a right one."""

import pytest

import symmech as sm
from tests.verification.doubling import passes_when_doubled

STEEL = {"ultimate_strength": 600, "yield_strength": 400, "material": "steel"}
CRITERIA = ["goodman", "soderberg", "gerber", "asme_elliptic", "yield"]
CYCLE = ["mean_stress", "alternating_stress", "max_stress", "min_stress", "stress_ratio"]
NOTCH = ["stress_concentration", "notch_factor", "notch_sensitivity", "peak_stress"]
GROOVE = {"type": "groove", "large_diameter": 100, "small_diameter": 30, "radius": 4.1}


@pytest.mark.parametrize(
    ("keys", "queries"),
    [
        ({"notch": GROOVE, "moment": {"max": 9, "min": -2, "q": 0.8}}, CYCLE + NOTCH),
        (
            {"notch": {"type": "cross_hole", "shaft_diameter": 9, "diameter": 1}, "moment": "M"},
            ["peak_stress"],
        ),
        ({"notch": {"type": "edge_notch", "depth": "a", "radius": "r"}}, ["stress_concentration"]),
        (
            {"section": {"shape": "rectangle", "width": 2, "height": 3}, "torque": "T"},
            ["mean_stress"],
        ),
        (
            {
                "section": {"shape": "triangle", "width": "b", "height": "h"},
                "fibre": "top",
                "moment": {"mean": "-M", "alternating": "M/3", "Kt": 3, "Kf": 2},
                "factors": {"surface": "k"},
            },
            ["notch_sensitivity", "endurance_limit", "equivalent_stress(gerber)"],
        ),
    ],
)
def test_a_doubled_answer_is_noticed(keys, queries):
    assert passes_when_doubled(sm.Fatigue(**keys), queries) == []
    assert sm.Fatigue(**keys).solve().derivation(queries).verify()


@pytest.mark.parametrize("theory", ["tresca", "rankine", "von_mises"])
def test_every_criterion_under_three_loads(theory):
    part = sm.Fatigue(
        section={"shape": "circle", "diameter": 2},
        axial_force={"max": 20, "min": -90, "load_factor": 0.8},
        moment={"max": 10, "min": -70, "Kt": 2, "q": 0.9},
        torque={"mean": -90, "alternating": 40},
        shear_yield_strength=260,
        notch_on_mean="Kf",
        theory=theory,
        **STEEL,
    )
    queries = [f"safety_factor({name})" for name in CRITERIA]
    assert passes_when_doubled(part, [*queries, "equivalent_shear_stress(goodman)"]) == []


def test_empirical_laws_are_listed_apart():
    part = sm.Fatigue(notch=GROOVE, moment={"alternating": 9, "q": 0.8}, **STEEL)
    outcome = part.solve().derivation("safety_factor(goodman)").verify()
    assert outcome, outcome
    for subject in ("K_t =", "K_f =", "S_e =", "its table", "its curve"):
        assert any(subject in line for line in outcome.quoted), subject


def test_a_strength_that_has_no_value_is_tried_beside_those_that_have():
    part = sm.Fatigue(bending_stress={"max": "90 MPa", "min": 0}, yield_strength="400 MPa")
    assert passes_when_doubled(part, ["safety_factor(goodman)"]) == []


def test_no_order_of_the_extremes_is_assumed_that_a_value_rules_out():
    part = sm.Fatigue(axial_stress={"max": "s_1", "min": "s_2"}, values={"s_1": -80})
    assert part.solve().find("alternating_stress").function("s_2")(20) == 50
    assert passes_when_doubled(part, ["alternating_stress"]) == []

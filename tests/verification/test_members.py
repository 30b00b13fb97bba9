"""Verification notices a doubled result of a beam, a bar, a shaft or a column."""

import pytest

import symmech as sm
from tests.verification.doubling import passes_when_doubled

ROUND = {"shape": "circle", "diameter": "d"}
ENDS = [sm.Fixed(0), sm.Pin("l")]


def with_places(*names):
    return [f"max_{name}{suffix}" for name in names for suffix in ("", "_at")]


CASES = {
    "beam": (
        sm.Beam(
            length="l",
            section=ROUND,
            supports=[sm.Pin(0), sm.Fixed("l")],
            loads=[sm.Distributed(down="w"), sm.Force("l/4", up="w l/10")],
        ),
        [
            *("reaction(0)", "reaction_moment(l)", "shear(x)", "moment(l/3)", "slope(0)"),
            *("rotation(x)", "deflection(x)", "contraflexure(1)", "strain_energy"),
            *with_places("shear", "moment", "slope", "deflection", "bending_stress"),
            "spring_rate(l/2)",
        ],
    ),
    "bar": (
        sm.Bar(
            length="l",
            parallel=[{"E": "E", "A": "A"}, {"E": "2 E", "A": "A/3"}],
            supports=[sm.Fixed("l"), sm.Spring(0, "E A/l")],
            loads=[sm.Force("l/3", value="F")],
        ),
        [
            *("reaction(0)", "axial_force(x, 2)", "displacement(x)", "strain(l)", "stress(l, 1)"),
            *with_places("stress", "axial_force", "displacement"),
            *("strain_energy", "spring_rate(l/2)"),
        ],
    ),
    "shaft": (
        sm.Shaft(
            length="l",
            section=ROUND,
            supports=[sm.Fixed(0), sm.Fixed("l")],
            loads=[sm.Torque("2 l/3", power="P", speed="omega")],
        ),
        [
            *("reaction(l)", "torque(x)", "twist(l/2)", "twist_rate(x)", "shear_stress(x)"),
            *with_places("shear_stress", "torque", "twist"),
            *("strain_energy", "spring_rate(l/2)"),
        ],
    ),
    "column": (
        sm.Column(length="l", supports=ENDS, section=ROUND, strength="E/500", load="P"),
        [
            *("theoretical_end_constant", "conservative_end_constant", "recommended_end_constant"),
            *("effective_length", "buckling_load(2)", "mode(x)", "mode(l/3, 2)"),
            *("critical_stress", "safety_factor"),
        ],
    ),
    "eccentric column": (
        sm.Column(
            length="1 m",
            E="200 GPa",
            section={"shape": "rectangle", "width": "60 mm", "height": "80 mm"},
            supports=[sm.Fixed("1 m")],
            strength="300 MPa",
            load="20 kN",
            eccentricity="4 mm",
        ),
        [
            *("deflection(x)", "max_deflection", "max_moment", "max_stress", "secant_load"),
            *("strut_stress", "strut_slenderness", "safety_factor"),
        ],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_no_doubled_result_is_verified(name):
    problem, queries = CASES[name]
    assert passes_when_doubled(problem, queries) == []
    assert problem.solve().derivation(queries).verify()


def test_a_section_given_by_its_equation_raises_no_false_alarm():
    section = {"shape": "boundary", "equation": "x^2/4 + y^2 = 1"}
    loads = [sm.Torque("l", value="T")]
    shaft = sm.Shaft(length="l", section=section, supports=[sm.Fixed(0)], loads=loads)
    outcome = shaft.solve().derivation().verify()
    assert outcome
    assert not outcome.unchecked


def test_a_trial_value_and_the_size_found_have_labels_of_their_own():
    beam = sm.Beam(
        length=1,
        EI="d^4",
        supports=[sm.Fixed(0)],
        loads=[sm.Force(1, down=3)],
        values={"d": 5},
        size=sm.Size("d", ["max_deflection <= 1/16"]),
    )
    derivation = beam.solve().derivation()
    assert "d_min = d_1 = 2" in str(derivation)
    assert derivation.verify()

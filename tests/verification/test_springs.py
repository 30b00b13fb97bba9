import pytest

import symmech as sm
from tests.verification.doubling import passes_when_doubled

LOADED = ["spring_rate", "deflection", "deflection(2)", "force(2)", "share(2)", "strain_energy"]
PEAKS = ["max_deflection", "max_force", "impact_factor", "static_deflection", "force(1)"]
MOTION = ["spring_rate", "natural_frequency", "amplitude", "phase", "time_to_peak"]
MODES = ["frequency_equation", "equation_of_motion(2)", "natural_frequency(1)", "mode_ratio(2)"]
BAR = sm.Bar(length="l", section={"shape": "circle", "diameter": "d"}, supports=[sm.Fixed(0)])


@pytest.mark.parametrize(
    ("problem", "queries"),
    [
        (sm.Springs(series=["k1", {"parallel": ["k2", "k3"]}], load="-P"), [*LOADED, "load_at(y)"]),
        (sm.Springs(series=["k", {"law": "c y^3"}]), LOADED),
        (sm.Impact(k="k", height="h"), [*PEAKS, *MOTION]),
        (sm.Impact(k="k", height="h"), ["contact_speed", "fall(t)", "displacement(t)"]),
        (sm.Impact(law="y + 900 max(0, y - 1)", weight=1, height=2), PEAKS),
        (sm.Impact(structure=BAR, at="l", height="h"), ["max_stress"]),
        (sm.TwoMass(m2="2 m1", k2="2 k1", v2="-u"), [*MODES, "displacement(2, t)", "force(1, t)"]),
    ],
)
def test_a_doubled_answer_is_noticed(problem, queries):
    assert passes_when_doubled(problem, queries) == []


@pytest.mark.parametrize(
    ("problem", "queries"),
    [
        (sm.Springs(law="2 y + 5000 max(0, y - 1)", load=30), ["load_at(1)", "spring_rate(y)"]),
        (sm.Springs(law="2 y - y^2", load=1), ["deflection", "strain_energy"]),
        (sm.Springs(law="c y^3"), ["spring_rate(0)"]),
        (sm.Springs(series=[{"law": "5 max(0, y - 1)"}, 2], load=1), LOADED),
        (sm.Springs(parallel=["k", "2 k"], load=0), LOADED),
        (sm.Impact(law="k y - c y^2"), PEAKS),
        (sm.Impact(k="2 kN/m", mass="5 kg", velocity="3 m/s", g=0), [*MOTION, "displacement(t)"]),
        (sm.TwoMass(m1=1e-4, m2=1e4, k1=1e6, k2=1e-2, v1=0, v2=1), [*MODES, "force(1, t)"]),
    ],
)
def test_corners_peaks_and_zeros_raise_no_false_alarm(problem, queries):
    outcome = problem.solve().derivation(queries).verify()
    assert outcome, outcome
    assert not outcome.unchecked, outcome


def test_a_softening_law_carries_its_condition():
    spring = sm.Springs(law="k y - c y^2", values={"k": 2, "c": 1, "F": 5})
    with pytest.raises(sm.InputError, match="snapping through"):
        _ = spring.solve().find("deflection").value


def test_a_torsional_network_is_not_held_to_a_length():
    solution = sm.Springs(series=[{"k": "k"}, {"k": "2 k"}], torque="T").solve()
    assert solution.derivation("load_at(y)").verify()

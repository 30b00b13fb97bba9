"""Beams on an elastic foundation, against Hetenyi's results and a boundary-value solver."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

import symmech as sm

BETA = "(k/(4 E I))^(1/4)"
FREE = sm.Beam(length="l", foundation="k", loads=[sm.Force("l/2", down="P")])


def test_a_free_beam_under_a_central_force():
    u = f"{BETA} l"
    printed = f"-P {BETA} (cosh({u}) + cos({u}) + 2)/(2 k (sinh({u}) + sin({u})))"
    solution = FREE.solve()
    assert solution.check("deflection(l/2)", printed).verdict in ("proved", "agrees")
    assert {s.name for s in solution.deflection("l/2").free_symbols} == {"P", "k", "E", "I", "l"}
    assert solution.derivation(["deflection(l/2)", "moment(x)"]).verify()


@pytest.mark.parametrize("length", [60, 1000])
def test_a_very_long_beam_is_an_endless_one(length):
    solution = FREE.replace(values={"l": length, "k": 4, "E": 1, "I": 1, "P": 1}).solve()
    assert solution.find("deflection(l/2)").value == pytest.approx(-1 / 8, rel=1e-12)
    assert solution.find("moment(l/2)").value == pytest.approx(1 / 4, rel=1e-12)
    bulge = solution.find("deflection(l/2 + 3)").value
    assert bulge == pytest.approx(-math.exp(-3) * (math.cos(3) + math.sin(3)) / 8, rel=1e-11)


def test_a_uniform_load_sinks_a_free_beam_without_bending_it():
    solution = FREE.replace(loads=[sm.Distributed(down="w")]).solve()
    assert solution.check("deflection(x)", "-w/k").verdict in ("proved", "agrees")


def carried(state, length, k, EI, load, slope=0):
    """V, M, theta and y, a stretch further on, by the exponential of the matrix."""
    A = np.zeros((6, 6))
    A[0, 3], A[1, 0], A[2, 1], A[3, 2], A[0, 4], A[4, 5] = -k, 1, 1 / EI, 1, 1, 1
    return (expm(A * length) @ [*state, load, slope])[:4]


def test_a_partial_foundation_with_a_step_a_spring_and_every_load():
    beam = sm.Beam(
        length=5,
        EI=3,
        supports=[sm.Fixed(0), sm.Spring(5, 2)],
        segments=[sm.Segment(2, 4, foundation=7, EI=2), sm.Segment(4, 5, foundation=1)],
        loads=[sm.Distributed(1, 5, down=[0, 8]), sm.Force(3, up=2), sm.Couple(4, cw=5)],
    )

    def shot(V, M):
        at_3 = carried(carried(carried([V, M, 0, 0], 1, 0, 3, 0), 1, 0, 3, 0, -2), 1, 7, 2, -2, -2)
        at_4 = carried(at_3 + np.array([2, 0, 0, 0]), 1, 7, 2, -4, -2)
        end = carried(at_4 + np.array([0, 5, 0, 0]), 1, 1, 3, -6, -2)
        return np.array([end[0] - 2 * end[3], end[1]]), at_3, end

    miss = shot(0, 0)[0]
    V, M = np.linalg.solve(np.column_stack([shot(1, 0)[0] - miss, shot(0, 1)[0] - miss]), -miss)
    _, at_3, end = shot(V, M)
    solution = beam.solve()
    expected = {"reaction(0)": V, "reaction_moment(0)": -M, "deflection(3)": at_3[3]}
    for query, value in (expected | {"slope(5)": end[2]}).items():
        assert solution.find(query).value == pytest.approx(value, rel=1e-9)
    assert solution.verify()


def test_peaks_energy_and_rate_in_units():
    rail = sm.Beam(
        length="20 m",
        EI="6000 kN*m^2",
        foundation="40 MPa",
        loads=[sm.Force("10 m", down="100 kN")],
    ).solve()
    beta = (40e6 / (4 * 6e6)) ** 0.25
    sunk = 1e5 * beta / (2 * 40e6)
    assert rail.find("max_deflection").value == pytest.approx(-sunk, rel=1e-7)
    assert rail.find("max_moment").value == pytest.approx(1e5 / (4 * beta), rel=1e-7)
    assert rail.find("spring_rate(10 m)").value == pytest.approx(1e5 / sunk, rel=1e-7)
    assert rail.find("strain_energy").value == pytest.approx(1e5 * sunk / 2, rel=1e-7)
    assert rail.verify()


def test_no_foundation_leaves_the_plain_beam():
    span = {
        "length": 2,
        "EI": 1,
        "supports": [sm.Pin(0), sm.Pin(2)],
        "loads": [sm.Force(1, down=6)],
    }
    for beam in (sm.Beam(**span, foundation=0), sm.Beam(**span, foundation="k", values={"k": 0})):
        assert beam.solve().find("deflection(1)").value == pytest.approx(-1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"GA": "GA"}, '"GA", "foundation" together is not solved'),
        ({"I": "I (1 + x/l)"}, "varies with x is not solved together"),
        ({"loads": [sm.Distributed(down="w sin(x/l)")]}, "must be a polynomial"),
        ({"method": "castigliano"}, "not worked for a beam on a foundation"),
        ({"foundation": -1}, "must be positive"),
        (
            {
                "foundation": None,
                "segments": [sm.Segment(0, "l/4", foundation="k")],
                "hinges": "l/3",
            },
            "the part from l/3 to l can turn",
        ),
    ],
)
def test_what_is_not_solved_is_refused_by_name(changes, words):
    with pytest.raises(sm.SymmechError, match=words):
        FREE.replace(**changes).solve()


def test_a_load_that_stays_a_symbol_scales_the_peak_of_a_unit_load():
    def peak(load):
        bedded = [sm.Segment(2, 6, foundation=3)]
        keys = {"supports": [sm.Spring(0, 2)], "loads": [sm.Force(1, down=load)]}
        return sm.Beam(length=6, EI=5, segments=bedded, **keys).solve().find("max_deflection")

    assert peak("P").function("P")(3) == pytest.approx(3 * peak(1).value)


def test_the_energy_in_units_is_printed_and_is_half_the_work():
    load = sm.Force("1 m", down="10 kN")
    beam = sm.Beam(length="2 m", EI="250 kN*m^2", foundation="1 MPa", loads=[load]).solve()
    sag = 1e4 / 2e6 * (math.cosh(2) + math.cos(2) + 2) / (math.sinh(2) + math.sin(2))
    assert beam.find("strain_energy").value == pytest.approx(1e4 * sag / 2)
    assert f"U = {5 * sag:.6g} kN*m" in beam.derivation(["strain_energy"]).render("text")


def test_a_force_that_its_values_put_on_the_end_is_verified():
    values = {"l": 3, "a": 0, "k": 4, "E": 1, "I": 1, "P": 5}
    solution = FREE.replace(loads=[sm.Force("a", down="P")], values=values).solve()
    assert solution.find("shear(0)").value == pytest.approx(-5)
    assert solution.derivation(["moment(a)", "shear(0)"]).verify()

"""Factors of safety, against a direct search along the load line and the textbook's forms."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import brentq

import symmech as sm
from tests.helpers import same

STEEL = {"ultimate_strength": 600, "yield_strength": 450, "endurance_limit": 250}
ROUND = {"shape": "circle", "diameter": "d"}
CURVES = {
    "goodman": lambda a, m: a / 250 + max(m, 0) / 600,
    "soderberg": lambda a, m: a / 250 + max(m, 0) / 450,
    "gerber": lambda a, m: a / 250 + (max(m, 0) / 600) ** 2,
    "asme_elliptic": lambda a, m: (a / 250) ** 2 + (max(m, 0) / 450) ** 2,
    "yield": lambda a, m: (a + abs(m)) / 450,
}


def searched(criterion, alternating, mean):
    return brentq(lambda n: CURVES[criterion](n * alternating, n * mean) - 1, 0, 1e6, xtol=1e-14)


def factor(criterion, **keys):
    return sm.Fatigue(**STEEL | keys).solve().find(f"safety_factor({criterion})").value


@pytest.mark.parametrize("criterion", CURVES)
def test_numbers_values_and_functions_agree_for_loads_of_either_sign(criterion):
    rng, cycle = random.Random(1), {"mean": "m", "alternating": "a", "Kf": 1.5}
    result = sm.Fatigue(axial_stress=cycle, **STEEL).solve().find(f"safety_factor({criterion})")
    function = result.function("m", "a")
    for _ in range(6):
        m, a = rng.randint(-300, 300), rng.choice([-1, 1]) * rng.randint(1, 200)
        expected = pytest.approx(searched(criterion, 1.5 * abs(a), m), rel=1e-12)
        assert factor(criterion, axial_stress={"max": m + a, "min": m - a, "Kf": 1.5}) == expected
        assert factor(criterion, axial_stress=cycle, values={"m": m, "a": a}) == expected
        assert function(m, a) == expected


def test_a_negative_load_swaps_the_extremes():
    cycle = {"max": "3 P", "min": "-P"}
    found = factor("goodman", axial_stress=cycle, values={"P": -40})
    assert found == pytest.approx(250 / 80)


def test_steady_compression_never_tires_but_may_yield():
    assert factor("gerber", axial_stress=-50) == math.inf
    assert factor("yield", axial_stress=-50) == 9


@pytest.mark.parametrize("criterion", CURVES)
def test_the_worse_fibre_governs(criterion):
    rng, section = random.Random(2), {"shape": "rectangle", "width": 6, "height": 1}  # Z = 1
    for _ in range(4):
        force, moment, swing = rng.randint(-900, 900), rng.randint(-150, 150), rng.randint(1, 90)
        loads = {"axial_force": force, "moment": {"mean": moment, "alternating": swing}}
        fibres = [searched(criterion, swing, force / 6 + side * moment) for side in (1, -1)]
        assert factor(criterion, section=section, **loads) == pytest.approx(min(fibres))
        assert factor(criterion, section=section, fibre="top", **loads) == pytest.approx(fibres[1])


@pytest.mark.parametrize("theory", ["tresca", "von_mises", "rankine"])
@pytest.mark.parametrize("shear_strength", [None, 150, 400])
def test_a_second_load_never_helps(theory, shear_strength):
    keys = {"theory": theory, "shear_yield_strength": shear_strength}
    bending = {"bending_stress": {"mean": 80, "alternating": 50}}
    torsion = {"shear_stress": {"mean": -60, "alternating": 20}}
    for alone, other in ((bending, "shear_stress"), (torsion, "bending_stress")):
        single = factor("soderberg", **keys, **alone)
        assert factor("soderberg", **keys, **bending, **torsion) <= single
        assert factor("soderberg", **keys, **alone, **{other: 1e-4}) <= single * (1 + 1e-12)


def test_distortion_energy_gives_the_usual_shaft_equation():
    shaft = sm.Fatigue(
        section=ROUND,
        moment={"mean": "M_m", "alternating": "M_a", "Kf": "K"},
        torque={"mean": "T_m", "alternating": "T_a", "Kf": "K_s"},
        theory="von_mises",
        notch_on_mean="Kf",
    )
    usage = (
        "16 (sqrt(4 (K M_a)^2 + 3 (K_s T_a)^2) / S_e + sqrt(4 (K M_m)^2 + 3 (K_s T_m)^2) / S_ut)"
        " / (pi d^3)"
    )
    assert same(1 / shaft.solve().safety_factor("goodman"), usage)


def test_gerber_keeps_its_digits_as_the_mean_vanishes():
    cycle = {"mean": "m", "alternating": 100}
    function = sm.Fatigue(bending_stress=cycle, **STEEL).solve().find("safety_factor(gerber)")
    np.testing.assert_allclose(function.function("m")([0, 1e-9, 1e-300]), 2.5, rtol=1e-14)


@pytest.mark.parametrize(("diameter", "size"), [("7 mm", 1), ("50 mm", 0.85), ("2 in", 0.75)])
def test_the_size_factor_follows_the_diameter(diameter, size):
    part = sm.Fatigue(
        section=ROUND,
        moment={"alternating": "M"},
        ultimate_strength="600 MPa",
        material="cast steel",
        factors={"size": "table"},
        values={"d": diameter},
    )
    result = part.solve().find("endurance_limit")
    assert result.to("MPa") == pytest.approx(240 * size)
    with pytest.raises(sm.InputError, match="another range of diameters"):
        result.function("d")(0.02 if size != 0.85 else 0.2)


PLATE = {"type": "plate_hole", "width": 60, "diameter": 12}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "there is no load"),
        ({"moment": "M"}, "needs a section"),
        ({"moment": "M", "bending_stress": 1}, "Keep one"),
        ({"axial_stress": {"max": 1}}, 'both "max" and "min"'),
        ({"axial_stress": [1, 2]}, "as a table"),
        ({"axial_stress": {"mean": 1, "Kt": 0.5}}, "Give 1 or more"),
        ({"axial_stress": {"mean": 1, "Kt": 2, "Kf": 3}}, "cannot exceed Kt"),
        ({"axial_stress": {"mean": 1, "Kt": 2, "q": 90}}, "between 0 and 1"),
        ({"axial_stress": {"mean": 1, "q": 0.9}}, "needs a notch"),
        ({"axial_stress": 1, "factors": {"size": 85}}, "such as 0.85"),
        ({"axial_stress": 1, "factors": {"surfce": 1}}, 'Did you mean "surface"'),
        ({"axial_stress": 1, "ultimate_strength": 3, "yield_strength": 4}, "greater than ultimate"),
        ({"axial_stress": "1 MPa", "ultimate_strength": "2 GPa", "material": "steel"}, "1400 MPa"),
        ({"axial_force": 1, "notch": PLATE}, "thickness"),
        ({"axial_force": 1, "notch": PLATE, "section": ROUND}, "net section"),
        ({"bending_stress": 1, "notch": PLATE}, "no Kt"),
        ({"moment": 1, "section": {"shape": "semicircle", "diameter": 1}}, "fibre"),
    ],
)
def test_bad_input_is_explained(keys, words):
    with pytest.raises(sm.InputError, match=words):
        sm.Fatigue(**keys).solve().results()


def test_a_round_outline_counts_whatever_its_name():
    disc = {"shape": "ellipse", "width": "30 mm", "height": "30 mm"}
    keys = {"moment": {"alternating": "M"}, "endurance_limit": "200 MPa"}
    sized = sm.Fatigue(section=disc, factors={"size": "table"}, **keys)
    assert sized.solve().find("endurance_limit").to("MPa") == pytest.approx(0.85 * 200)
    sizes = {"large_diameter": "36 mm", "small_diameter": "30 mm", "radius": "3 mm"}
    notch = {"type": "shoulder", **sizes}
    stepped = sm.Fatigue(section=disc, notch=notch, **keys)
    assert float(stepped.solve().stress_concentration()) == pytest.approx(1.62)  # Table 6.4
    for wrong in ({"height": "31 mm"}, {"width": "31 mm", "height": "31 mm"}):
        with pytest.raises(sm.InputError, match="net section"):
            sm.Fatigue(section=disc | wrong, notch=notch, **keys)

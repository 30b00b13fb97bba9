"""The second routes of `stress` and `member_stress` can fail, and raise no false alarm."""

import pytest

import symmech as sm
from symmech.strength.failure.theories import THEORIES
from tests.verification.doubling import passes_when_doubled

MATERIAL = {"strength": 200, "compressive_strength": 500, "nu": 0.3, "E": 1000}
AT_A_POINT = [
    "principal(1)",
    "max_shear_stress",
    "von_mises_stress",
    "equivalent_stress(haigh)",
    "safety_factor(coulomb_mohr)",
    "least_safety_factor",
    "shear_strength(saint_venant)",
    "limiting_value(von_mises)",
    "in_plane_principal(2)",
    "max_in_plane_shear_stress",
    "principal_angle",
    "max_shear_angle",
    "principal_direction(1, y)",
    "normal_stress(0.4)",
    "shear_stress(0.4)",
    "plane_normal_stress(1, 2, 3)",
    "plane_shear_stress(1, 2, 3)",
    "invariant(3)",
    "octahedral_normal_stress",
    "octahedral_shear_stress",
    "principal_strain(3)",
    "strain_energy_density",
    "volumetric_energy_density",
    "distortion_energy_density",
]


def is_sound(problem, queries=None):
    outcome = problem.solve().derivation(queries).verify()
    assert outcome and not outcome.unchecked, outcome
    return True


def test_every_quantity_of_a_point_is_checked():
    problem = sm.Stress(sigma_x=80, sigma_y=-40, sigma_z=10, tau_xy=25, **MATERIAL)
    assert {query.split("(")[0] for query in AT_A_POINT} == set(problem.solve()._analysis.declared)
    assert passes_when_doubled(problem, AT_A_POINT) == []
    assert is_sound(problem, AT_A_POINT)


@pytest.mark.parametrize(
    "components",
    [
        {"sigma_x": 80, "sigma_y": -40, "tau_xy": 25, "tau_yz": -30, "tau_zx": 7},
        {"sigma_x": -5, "sigma_y": -5, "sigma_z": -5},
        {"sigma_y": "s", "tau_yz": "t", "real": "s"},
    ],
)
def test_every_theory_passes_its_own_criterion(components):
    queries = [f"{name}({t})" for t in THEORIES for name in ("safety_factor", "limiting_value")]
    assert is_sound(sm.Stress(**components, **MATERIAL), queries)


WEDGE = {"shape": "trapezoid", "bottom_width": 5, "top_width": 2, "height": 6}
ON_A_SECTION = [
    (
        {"section": {"shape": "circle", "diameter": 2}, "moment": 3, "torque": 2},
        "principal(3); shear_stress(left); max_shear_stress; von_mises_stress; max_torsion_stress; "
        "equivalent_stress(haigh, top); safety_factor(rankine); "
        "least_safety_factor; shear_strength(tresca); limiting_value(rankine)",
    ),
    (
        {"section": {"shape": "rectangle", "width": 2, "height": 3}, "moment": 3, "shear_force": 4},
        "principal(1); max_transverse_shear_stress",
    ),
    (
        {"section": WEDGE, "axial_force": 7, "eccentricity": (1, 2), "moment": 3},
        "area; I_x; I_y; fibre_distance(top); normal_stress(1, y); max_normal_stress; kern(left); "
        "min_normal_stress; direct_stress; max_bending_stress; neutral_axis(1); kern_radius(2); "
        "neutral_axis_angle",
    ),
    (
        {"section": WEDGE, "centroid_radius": 7, "axial_force": 7, "load_below": 2},
        "fibre_stress(inner); centroid_radius; neutral_radius; neutral_offset",
    ),
]


@pytest.mark.parametrize(("keys", "queries"), ON_A_SECTION)
def test_a_member_is_checked(keys, queries):
    problem = sm.MemberStress(**keys, **MATERIAL)
    assert passes_when_doubled(problem, queries.split("; ")) == []
    assert is_sound(problem, queries.split("; "))


def test_those_are_all_the_quantities_of_a_member():
    asked = {query.split("(")[0] for _, queries in ON_A_SECTION for query in queries.split("; ")}
    assert asked == set(sm.MemberStress(section=WEDGE).solve()._analysis.declared)


@pytest.mark.parametrize("pressure", [0, "-p"])
def test_a_comparison_with_infinite_factors_of_safety_is_verified(pressure):
    point = sm.Stress(sigma_x=pressure, sigma_y=pressure, sigma_z=pressure).solve()
    assert point.find("safety_factor(tresca)").expr.is_infinite
    assert point.derivation(["least_safety_factor"]).verify()


def test_a_centroid_radius_with_a_unit_is_verified():
    section = {"shape": "circle", "diameter": "60 mm"}
    bar = sm.MemberStress(section=section, centroid_radius="50 mm", moment="1 N*m").solve()
    # For a circle, r_n = (R + sqrt(R^2 - c^2)) / 2.
    assert bar.find("neutral_radius").to("mm") == pytest.approx(45)
    assert bar.verify()

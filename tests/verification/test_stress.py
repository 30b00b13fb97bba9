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
    assert {query.split("(")[0] for query in AT_A_POINT} == set(problem.solve()._declared)
    for query in AT_A_POINT:
        assert passes_when_doubled(problem, [query]) == []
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

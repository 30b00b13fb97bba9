"""The stress at a point, against NumPy's eigenvalues and the laws that must hold."""

import math

import numpy as np
import pytest
import sympy

import symmech as sm
from tests.helpers import same
from tests.strength.eigenvalues import COMPONENTS, components, principal, tensor, usage

THEORIES = list(usage((1, 0, 0, 0, 0, 0), 1, 1, 0.3))
PATTERNS = [
    "sigma_x",
    "sigma_x sigma_y",
    "sigma_x sigma_y sigma_z",
    "sigma_x tau_xy",
    "sigma_x sigma_y tau_xy",
    "sigma_x sigma_y sigma_z tau_yz",
    "sigma_x tau_xy tau_zx",
    " ".join(COMPONENTS),
]


def solved(stress, **keys):
    return sm.Stress(**dict(zip(COMPONENTS, stress, strict=True)), **keys).solve()


def value(solution, query):
    return solution.find(query).value


@pytest.fixture(scope="module")
def general():
    solution = solved(COMPONENTS, real=COMPONENTS, strength=1, nu=0.3)
    return lambda query: solution.find(query).function(*COMPONENTS)


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("compressive", [3, 8])
def test_one_formula_holds_for_every_sign(pattern, compressive):
    names = pattern.split()
    keys = {"strength": 3, "compressive_strength": compressive, "nu": 0.3}
    solution = sm.Stress(**{name: name for name in names}, **keys).solve()
    drawn = np.random.default_rng(1).normal(size=(len(names), 25))
    states = [[dict(zip(names, p, strict=True)).get(c, 0) for c in COMPONENTS] for p in drawn.T]
    for n in range(3):
        found = solution.find(f"principal({n + 1})").function(*names)(*drawn)
        assert found == pytest.approx([principal(*s)[n] for s in states], abs=1e-12)
    for theory in THEORIES:
        found = 1 / solution.find(f"safety_factor({theory})").function(*names)(*drawn)
        assert found == pytest.approx([usage(s, 3, compressive, 0.3)[theory] for s in states])


@pytest.mark.parametrize("seed", range(12))
def test_numbers_agree_with_eigenvalues(seed):
    rng = np.random.default_rng(seed)
    stress = [int(v) for v in rng.integers(-9, 10, 6) * (rng.random(6) < 0.7)]
    compressive = int(rng.integers(10, 60))
    solution = solved(stress, strength=20, compressive_strength=compressive, nu=0.25)
    for theory, used in usage(stress, 20, compressive, 0.25).items():
        assert 1 / value(solution, f"safety_factor({theory})") == pytest.approx(used)
    axes = np.array(
        [[value(solution, f"principal_direction({n}, {a})") for n in (1, 2, 3)] for a in "xyz"]
    )
    diagonal = np.diag([value(solution, f"principal({n})") for n in (1, 2, 3)])
    assert axes.T @ tensor(*stress) @ axes == pytest.approx(diagonal, abs=1e-12)
    assert np.diag(diagonal) == pytest.approx(principal(*stress), abs=1e-12)
    assert solution.verify()


def test_nothing_depends_on_the_axes(general):
    rng = np.random.default_rng(2)
    state = tensor(*rng.normal(size=6))
    turns = [np.linalg.qr(rng.normal(size=(3, 3)))[0] for _ in range(20)]
    turned = np.array([components(q @ state @ q.T) for q in turns]).T
    queries = ["principal(2)", "max_shear_stress", "invariant(3)", "octahedral_shear_stress"]
    for query in [*queries, *(f"safety_factor({theory})" for theory in THEORIES)]:
        function = general(query)
        assert function(*turned) == pytest.approx(function(*components(state)))


def test_tresca_is_never_above_von_mises_which_equals_octahedral(general):
    drawn = np.random.default_rng(3).normal(size=(6, 2000))
    tresca, mises, octahedral = (general(f"safety_factor({t})")(*drawn) for t in THEORIES[1:4])
    assert np.all(tresca <= mises * (1 + 1e-12))
    assert np.all(mises <= tresca * 2 / math.sqrt(3) * (1 + 1e-12))
    assert octahedral == pytest.approx(mises)


@pytest.mark.parametrize(
    "roots", [(5, 5, -1), (5, -1, -1), (2, 2, 2), (1 + 1e-9, 1, -3), (0, 0, 0)]
)
def test_repeated_roots_stay_real_ordered_and_accurate(general, roots):
    turn = np.linalg.qr(np.random.default_rng(4).normal(size=(3, 3)))[0]
    for state in (np.diag(roots), turn @ np.diag(roots) @ turn.T):
        found = [general(f"principal({n})")(*components(state)) for n in (1, 2, 3)]
        assert found == pytest.approx(roots, abs=1e-13)
        assert found == sorted(found, reverse=True)


def test_a_cubic_that_factors_has_exact_roots():
    solution = solved((0, 0, 0, "t", "t", "t"))
    assert [str(solution.principal(n)) for n in (1, 2, 3)] == ["2*t", "-t", "-t"]


def test_the_zero_of_plane_stress_counts():
    vessel = sm.Stress(sigma_x="p r / t", sigma_y="p r / (2 t)").solve()
    assert vessel.principal(3) == 0
    assert same(vessel.max_shear_stress, "p r / (2 t)")
    assert same(vessel.max_in_plane_shear_stress, "p r / (4 t)")


def test_a_negative_value_reorders_the_principal_stresses():
    solution = sm.Stress(sigma_x="s", values={"s": "-50 MPa"}, strength="100 MPa").solve()
    assert [value(solution, f"principal({n})") for n in (1, 2, 3)] == [0, 0, -50e6]
    assert value(solution, "safety_factor(rankine)") == 2


@pytest.mark.parametrize("stress", [(8, 2, 3), (2, 8, 3), (2, 8, -3), (4, 4, -1), (1, 5, 0)])
def test_the_principal_angle_points_at_the_greater_stress(stress):
    sx, sy, shear = stress
    solution = sm.Stress(sigma_x=sx, sigma_y=sy, tau_xy=shear).solve()
    high, low = np.linalg.eigvalsh([[sx, shear], [shear, sy]])[::-1]
    assert value(solution, "normal_stress(principal_angle)") == pytest.approx(high)
    assert value(solution, "shear_stress(max_shear_angle)") == pytest.approx((high - low) / 2)


def test_the_stress_on_an_oblique_plane():
    stress, normal = (3, -1, 4, 2, -5, 1), np.array([1, 2, -2]) / 3
    traction, solution = tensor(*stress) @ normal, solved(stress)
    assert value(solution, "plane_normal_stress(1, 2, -2)") == pytest.approx(traction @ normal)
    across = np.linalg.norm(np.cross(traction, normal))
    assert value(solution, "plane_shear_stress(1, 2, -2)") == pytest.approx(across)


def test_the_energy_splits_into_volume_and_shape():
    solution = solved(COMPONENTS)
    parts = solution.volumetric_energy_density + solution.distortion_energy_density
    assert sympy.expand(solution.strain_energy_density - parts) == 0


def test_pressure_from_all_sides_may_never_bring_failure():
    keys = {"strength": 1, "compressive_strength": 3, "values": {"p": 10, "q": 11}}
    solution = solved(("-p", "-p", "-q", 0, 0, 0), **keys)
    assert value(solution, "safety_factor(coulomb_mohr)") == math.inf
    assert solution.find("safety_factor(tresca)").function("q")(10) == math.inf
    assert solution.verify()


@pytest.mark.parametrize(
    ("strain", "compressive", "conservative", "theory"),
    [
        (0.01, 30, False, "modified_mohr"),
        (0.01, 30, True, "coulomb_mohr"),
        (0.05, 10, False, "von_mises"),
        (0.5, 10, True, "tresca"),
        (0.5, 12, False, "coulomb_mohr"),
    ],
)
def test_the_theory_is_chosen_by_the_material(strain, compressive, conservative, theory):
    stress = (2, -3, 0, 1, 0, 0)
    keys = {"compressive_strength": compressive, "conservative": conservative}
    solution = solved(stress, strength=10, fracture_strain=strain, **keys)
    expected = usage(stress, 10, compressive, 0)[theory]
    assert 1 / value(solution, "safety_factor") == pytest.approx(expected)


def test_the_theories_stand_side_by_side():
    stress = (60, -20, 0, 25, 0, 0)
    solution = solved(stress, strength=200, nu=0.3)
    worst = max(usage(stress, 200, 200, 0.3).values())
    assert 1 / value(solution, "least_safety_factor") == pytest.approx(worst)
    table = next(step.table for step in solution.derivation().steps if step.table)
    assert len(table.rows) == 6


@pytest.mark.parametrize("theory", THEORIES)
def test_the_shear_strength_is_just_safe_in_pure_shear(theory):
    solution = sm.Stress(strength=3, compressive_strength=8, nu=0.3).solve()
    shear = value(solution, f"shear_strength({theory})")
    assert usage((0, 0, 0, shear, 0, 0), 3, 8, 0.3)[theory] == pytest.approx(1)


@pytest.mark.parametrize(
    ("keys", "query", "words"),
    [
        ({}, "safety_factor(mises)", 'Did you mean "von_mises"'),
        ({}, "safety_factor", "name a theory"),
        ({}, "principal(4)", "three principal"),
        ({}, "normal_stress(30)", "30 deg"),
        ({}, "plane_shear_stress(0, 0, 0)", "normal of the plane is zero"),
        ({"tau_xy": 1, "tau_yz": 1}, "principal_angle", "principal_direction"),
        ({"nu": 0.6}, "principal(1)", "nu: Poisson"),
        ({"compressive_strength": -5}, "principal(1)", "give its magnitude"),
        ({"sigma_y": "5 kN"}, "principal(1)", "sigma_y"),
    ],
)
def test_bad_input_is_refused(keys, query, words):
    with pytest.raises(sm.SymmechError, match=words):
        sm.Stress(sigma_x="s", **keys).solve().find(query)


@pytest.mark.parametrize(
    "stress", [(80, -20, 0, 30, 0, 0), (8, 2, 1, 3, -7, 1), (0, 0, 0, 0, 0, 0)]
)
def test_the_figures_draw(stress):
    figures = list(solved(stress, strength=100)._analysis.figures())
    assert [figure.name for figure in figures] == ["element", "mohr", "locus"]
    assert all(figure.draw().items for figure in figures)


def test_a_turned_uniaxial_stress_is_recognised():
    turned = ("p cos(theta)^2", "p sin(theta)^2", 0, "p sin(theta) cos(theta)", 0, 0)
    assert [str(solved(turned).principal(n)) for n in (1, 2, 3)] == ["p", "0", "0"]


@pytest.mark.parametrize("compressive", [1, 8])
def test_modified_mohr_in_symbols_holds_whichever_strength_is_given_as_greater(compressive):
    values = {"a": -4, "b": -2, "c": 1, "S_t": 3, "S_c": compressive}
    keys = {"strength": "S_t", "compressive_strength": "S_c", "values": values}
    found = value(solved(("a", "b", 0, "c", 0, 0), **keys), "safety_factor(modified_mohr)")
    assert found == pytest.approx(compressive / (3 + math.sqrt(2)))


def test_a_symbolic_pressure_does_not_turn_the_principal_directions():
    solution = solved(("s", "s", "s", "t", "t", "t"))
    cosines = [value(solution, f"principal_direction(1, {axis})") for axis in "xyz"]
    assert cosines == pytest.approx([3**-0.5] * 3)


def test_the_angle_is_verified_where_every_direction_is_principal():
    solution = solved(("s", "t", 0, 0, 0, 0), values={"s": 1, "t": 1}, find=["principal_angle"])
    assert solution.verify()


def test_a_surd_goes_under_only_one_of_two_roots():
    stress = sm.Stress(sigma_x="sqrt(3) s / (9 sqrt(1 + a) sqrt(1 + b))").solve()
    found = stress.find("principal(1)").function("s", "a", "b")(9, 3, 8)
    assert found == pytest.approx(3**0.5 / 6)

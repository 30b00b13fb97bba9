"""Shafts and bars against closed forms from statics, and against the stiffness method."""

import math
import pickle
import random

import numpy as np
import pytest
from pytest import approx

import symmech as sm
from symmech import Bar, Distributed, Fixed, Force, Segment, Shaft, Spring, Torque
from tests.helpers import same


def circle(diameter):
    return {"shape": "circle", "diameter": diameter}


def cantilever(**keys):
    return Shaft(
        **{"length": "l", "supports": [Fixed(0)], "loads": [Torque("l", value="T")]} | keys
    )


def test_signs():
    solution = cantilever().solve()
    assert same(solution.reaction(0), "-T")
    assert same(solution.torque("l/2"), "T")
    hanging = Bar(length="l", supports=[Fixed("l")], loads=[Force(0, value="-F")]).solve()
    assert same(hanging.axial_force(0), "F")
    assert same(hanging.displacement(0), "-F l/(E A)")


def test_fixed_at_both_ends():
    solution = cantilever(supports=[Fixed(0), Fixed("l")], loads=[Torque("a", value="T")]).solve()
    assert same(solution.reaction("l"), "-T a/l")
    assert same(solution.max_twist, "T a (l - a)/(G J l)")
    assert same(solution.spring_rate("a"), "G J/a + G J/(l - a)")


def test_a_taper():
    solution = cantilever(section=circle("a + (b - a) x/l")).solve()
    assert same(solution.twist("l"), "32 T l (a^2 + a b + b^2)/(3 pi G a^3 b^3)")
    stress = solution.find("max_shear_stress").function("T", "a", "b")
    assert [stress(1, 1, 2), stress(1, 2, 1)] == approx([16 / math.pi] * 2)


def test_a_hanging_cone_stretches_a_third_as_much_as_a_cylinder():
    weight = Distributed(value="w pi (d (1 - x/l))^2/4")
    cone = Bar(length="l", section=circle("d (1 - x/l)"), supports=[Fixed(0)], loads=[weight])
    assert same(cone.solve().displacement("l"), "w l^2/(6 E)")
    assert same(cone.solve().max_stress, "w l/3")


def test_a_peak_inside_a_taper():
    solution = cantilever(
        length=3, section=circle("1 + x"), supports=[Fixed(3)], loads=[Distributed(value=1)]
    ).solve()
    assert same(solution.max_shear_stress_at, "1/2")
    assert same(solution.max_shear_stress, "16 (1/2)/(pi (3/2)^3)")


def test_concentric_parts_share_by_stiffness():
    sleeve = {"shape": "tube", "outer_diameter": "2*d", "inner_diameter": "d"}
    parts = [{"G": "3*G", "section": circle("d")}, {"section": sleeve}]
    solution = cantilever(parallel=parts).solve()
    assert same(solution.torque(0, 1), "T/6")
    assert same(solution.shear_stress(0, 2), "(5 T/6) d/(15 pi d^4/32)")
    assert same(solution.max_shear_stress, "16 (T/6)/(pi d^3)")
    assert solution.derivation(["torque(x, 2)", "max_shear_stress", "strain_energy"]).verify()
    with pytest.raises(sm.InputError, match="Name one"):
        solution.shear_stress(0)


def test_a_sleeve_on_part_of_a_bar():
    sleeved = Segment(0, "a", parallel=[{"A": "A"}, {"EA": "K"}])
    bar = Bar(length="l", segments=[sleeved], supports=[Fixed(0)], loads=[Force("l", value="F")])
    assert same(bar.solve().displacement("l"), "F a/(E A + K) + F (l - a)/(E A)")
    assert bar.solve().axial_force("l", 2) == 0


@pytest.mark.parametrize("speed", ["600 rpm", "10 Hz", "62.83185307 rad/s"])
def test_torque_from_power(speed):
    shaft = cantilever(loads=[Torque("l", power="100 kW", speed=speed)])
    assert shaft.solve().find("torque(0)").value == approx(1e5 / (20 * math.pi))


def test_a_running_shaft_needs_no_support():
    loads = [Torque(0, power="3*P"), Torque("l/2", power="-2*P"), Torque("l", power="-P")]
    solution = Shaft(length="l", speed="omega", loads=loads).solve()
    assert same(solution.twist("l"), "-2 P l/(omega G J)")
    assert solution.verify()


def test_non_circular_sections():
    ellipse = cantilever(section={"shape": "ellipse", "width": "4*b", "height": "2*b"}).solve()
    assert same(ellipse.max_shear_stress, "T/(pi b^3)")
    assert same(ellipse.twist("l"), "5 T l/(8 pi G b^4)")
    angle = {"shape": "angle", "width": "b", "height": "b", "thickness": "t"}
    solution = cantilever(section=angle, values={"b": 2, "t": 1, "G": 1, "l": 1, "T": 1}).solve()
    assert solution.find("twist(l)").value == approx(1 / 0.8563032, rel=1e-6)
    assert pickle.loads(pickle.dumps(solution)).find("twist(l)").method == "numeric"


@pytest.mark.parametrize("seed", range(25))
def test_random_bars_match_the_stiffness_method(seed):
    rng, count = random.Random(seed), 6
    xs = np.cumsum([0, *(rng.randint(1, 4) for _ in range(count))]).tolist()
    stiffness, forces = np.zeros((count + 1, count + 1)), np.zeros(count + 1)
    segments, loads, supports, fixed = [], [], [], {}
    for k in range(count):
        EA, left, right, point = rng.randint(1, 9), *(rng.randint(-5, 5) for _ in range(3))
        span = xs[k + 1] - xs[k]
        segments.append(Segment(xs[k], xs[k + 1], EA=EA))
        loads += [Distributed(xs[k], xs[k + 1], value=[left, right]), Force(xs[k + 1], value=point)]
        stiffness[k : k + 2, k : k + 2] += EA / span * np.array([[1, -1], [-1, 1]])
        forces[k : k + 2] += [span * (2 * left + right) / 6, span * (left + 2 * right) / 6 + point]
    matrix, right_side = stiffness.copy(), forces.copy()
    for node in rng.sample(range(count + 1), rng.randint(1, 3)):
        moved, rate = rng.randint(-2, 2), rng.choice([None, 3])
        if rate:
            supports.append(Spring(xs[node], rate, displacement=moved))
            matrix[node, node] += rate
            right_side[node] += rate * moved
        else:
            supports.append(Fixed(xs[node], displacement=moved))
            matrix[node], right_side[node] = np.eye(count + 1)[node], moved
        fixed[node] = rate
    moves = np.linalg.solve(matrix, right_side)
    solution = Bar(length=xs[-1], segments=segments, loads=loads, supports=supports).solve()
    assert [float(solution.displacement(x)) for x in xs] == approx(moves, abs=1e-9)
    reactions = [float(solution.reaction(xs[node])) for node in fixed]
    assert reactions == approx((stiffness @ moves - forces)[list(fixed)], abs=1e-9)
    if seed < 3:
        assert solution.verify()
        assert solution.plot().axes


def test_the_energy_is_half_the_work_of_the_load():
    solution = cantilever(supports=[Spring(0, "k")]).solve()
    assert same(solution.strain_energy, "T^2/(2 k) + T^2 l/(2 G J)")
    assert same(solution.spring_rate("l"), "1/(1/k + l/(G J))")


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"supports": []}, sm.MechanismError, "spin freely"),
        ({"supports": [Fixed(0), Fixed(0)]}, sm.InputError, "same point"),
        ({"supports": [{"type": "pin", "at": 0}]}, sm.InputError, "unknown type"),
        ({"loads": [Torque("2*l", value="T")]}, sm.InputError, "off the shaft"),
        ({"loads": [Torque("l")]}, sm.InputError, '"value" is missing'),
        ({"loads": [Torque("l", power="P")]}, sm.InputError, "speed"),
        ({"loads": [Torque("l", power="P", speed=0)]}, sm.InputError, "must be positive"),
        ({"GJ": "K", "section": circle("d")}, sm.InputError, "given as well"),
        ({"GJ": "K", "segments": [Segment(0, "l/2", G="G")]}, sm.InputError, "only the product"),
        ({"parallel": [{"G": "G"}]}, sm.InputError, "no size"),
        ({"section": circle("d (1 - 2 x/l)")}, sm.InputError, "must be positive"),
        ({"section": circle("d (1 - x/l)")}, sm.InputError, "infinite"),
        ({"supports": [Fixed("a"), Fixed("b")]}, sm.OpenOrderError, "assume"),
    ],
)
def test_nonsense_is_refused(keys, error, words):
    with pytest.raises(error, match=words):
        cantilever(**keys).solve().twist("l")


def test_a_stress_needs_a_section():
    with pytest.raises(sm.InputError, match="section"):
        cantilever().solve().find("max_shear_stress")


def test_a_rectangle_that_changes_its_proportions():
    def stress(x):
        odd, long = np.arange(1, 2001, 2.0), 1 + 3 * x
        k1 = (1 - 192 / math.pi**5 / long * np.sum(np.tanh(odd * math.pi * long / 2) / odd**5)) / 3
        k = 1 - 8 / math.pi**2 * np.sum(
            1 / (odd[:20] ** 2 * np.cosh(odd[:20] * math.pi * long / 2))
        )
        return (x - x * x) * k / (k1 * long)

    section = {"shape": "rectangle", "width": "1 + 3*x", "height": 1}
    solution = cantilever(length=1, section=section, loads=[Distributed(value="2*x - 1")]).solve()
    expected = max(map(stress, np.linspace(0, 1, 2001)))
    assert solution.find("max_shear_stress").value == approx(expected, rel=1e-6)


def test_a_common_factor_stands_outside_the_greatest_stress():
    shaft = sm.Shaft(
        length="a + b",
        section={"shape": "circle", "diameter": "d"},
        supports=[sm.Fixed(0), sm.Fixed("a + b")],
        loads=[{"type": "torque", "at": "a", "value": "T"}],
    )
    assert shaft.solve().find("max_shear_stress").text == "16*T*max(a, b)/(pi*d^3*(a + b))"


@pytest.mark.parametrize(
    ("kind", "load", "force", "movement"),
    [(sm.Shaft, sm.Torque, "torque", "twist"), (sm.Bar, sm.Force, "axial_force", "displacement")],
)
def test_places_of_the_peaks(kind, load, force, movement):
    """Between fixed ends the shorter part carries more, and the loaded point moves most."""
    section = {"shape": "circle", "diameter": "d"}
    ends = [sm.Fixed(0), sm.Fixed(3)]
    solution = kind(length=3, section=section, supports=ends, loads=[load(2, value="P")]).solve()
    assert getattr(solution, f"max_{force}_at") == getattr(solution, f"max_{movement}_at") == 2
    assert kind is sm.Shaft or solution.max_stress_at == 2

"""Seeded random columns, and awkward ones, against an independent eigenvalue solver."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

import symmech as sm
from tests.stability.finite_elements import buckle

INF = math.inf


def column(places, stiffnesses, lateral, turning, hinges=()):
    supports = []
    for at, across, about in zip(places, lateral, turning, strict=True):
        supports += [sm.Pin(at) if across == INF else sm.Spring(at, across)] * bool(across)
        supports += [sm.Guided(at) if about == INF else sm.RotationalSpring(at, about)] * bool(
            about
        )
    segments = [sm.Segment(*places[k : k + 2], EI=EI) for k, EI in enumerate(stiffnesses)]
    jointed = [places[k] for k in hinges]
    return sm.Column(length=places[-1], supports=supports, segments=segments, hinges=jointed)


def random_column(seed):
    rng = random.Random(seed)

    def rate():
        return rng.choice([0, 0, INF, round(10 ** rng.uniform(-1.5, 2.5), 3)])

    while True:
        places = [Fraction(0)]
        for _ in range(rng.randint(1, 5)):
            places.append(places[-1] + Fraction(rng.randint(2, 20), 10))
        stiffnesses = [rng.choice([1, 1, round(10 ** rng.uniform(-1, 1), 2)]) for _ in places[1:]]
        lateral, turning = ([rate() for _ in places] for _ in range(2))
        hinges = [k for k in range(1, len(places) - 1) if not turning[k] and rng.random() < 0.2]
        description = places, stiffnesses, lateral, turning, hinges
        try:
            return description, column(*description).solve()
        except sm.MechanismError:
            continue


@pytest.mark.parametrize("seed", range(60))
def test_first_three_loads_of_a_random_column(seed):
    description, solution = random_column(seed)
    found = [solution.critical_load, solution.buckling_load(2), solution.buckling_load(3)]
    assert list(map(float, found)) == pytest.approx(buckle(*description)[0][:3], rel=1e-7)


@pytest.mark.parametrize("seed", range(100, 112))
def test_mode_and_characteristic_equation_of_a_random_column(seed):
    description, solution = random_column(seed)
    (places, stiffnesses, *_), (loads, modes) = description, buckle(*description)
    shape = solution.find("mode(x)").function("x")
    ours = shape(np.array(places, float))
    size = abs(shape(np.linspace(0, float(places[-1]), 50))).max()
    scale = ours @ modes[0] / max(modes[0] @ modes[0], 1e-300)
    assert ours == pytest.approx(scale * modes[0], abs=1e-6 * size)
    f = solution.find("characteristic_equation").function("u")
    for load in loads[:3]:
        u = float(places[-1]) * math.sqrt(load / stiffnesses[0])
        assert abs(f(u)) < 1e-4 * abs(f(1.01 * u))


@pytest.mark.parametrize("gap", [0, 1e-12, 1e-6, -1e-9])
def test_double_and_close_roots_are_both_found(gap):
    """Two spans clamped apart buckle on their own, so the determinant need not change sign."""
    description = [0, 1, 2], [1, 1 + gap], [INF] * 3, [0, INF, 0]
    solution = column(*description).solve()
    found = [solution.buckling_load(n) for n in (1, 2, 3, 4)]
    assert list(map(float, found)) == pytest.approx(buckle(*description)[0][:4], rel=1e-9)
    assert float(sympy.N(found[1] / found[0], 40) - 1) == pytest.approx(
        abs(gap), rel=1e-5, abs=1e-30
    )


def test_many_spans_with_clustered_roots():
    description = list(range(31)), [1] * 30, [INF] + [39.4] * 29 + [INF], [0] * 31
    solution = column(*description).solve()
    found = [float(solution.buckling_load(n)) for n in (1, 2)]
    assert found == pytest.approx(buckle(*description)[0][:2], rel=1e-8)


def test_the_finite_elements_reproduce_euler():
    assert buckle([0, 1], [1], [INF, 0], [INF, 0])[0][:2] == pytest.approx(
        [math.pi**2 / 4, 9 * math.pi**2 / 4], rel=1e-11
    )

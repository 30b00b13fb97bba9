"""Networks against a nodal stiffness matrix, and laws against direct solution."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import fsolve

import symmech as sm
from tests.helpers import same

CANTILEVER = {"kind": "beam", "length": "l", "supports": [{"type": "fixed", "at": 0}]}
SHAFT = {"kind": "shaft", "length": "l", "supports": [{"type": "fixed", "at": 0}]}


def random_network(rng, depth, ends, links):
    if depth == 0 or (links and rng.random() < 0.3):
        links.append((*ends, rng.randint(1, 50)))
        return links[-1][2]
    count = rng.randint(2, 3)
    if rng.random() < 0.5:
        return {"parallel": [random_network(rng, depth - 1, ends, links) for _ in range(count)]}
    nodes = [ends[0], *(object() for _ in range(count - 1)), ends[1]]
    return {
        "series": [random_network(rng, depth - 1, nodes[k : k + 2], links) for k in range(count)]
    }


@pytest.mark.parametrize("seed", range(15))
def test_a_random_network(seed):
    links = []
    solution = sm.Springs(
        **random_network(random.Random(seed), 3, ("wall", "end"), links), load=7
    ).solve()
    nodes = list(dict.fromkeys(["wall", "end", *(node for link in links for node in link[:2])]))
    gaps = np.array([[(node == b) - (node == a) for node in nodes[1:]] for a, b, _ in links])
    rates = np.array([link[2] for link in links])
    moves = np.linalg.solve(gaps.T * rates @ gaps, 7 * np.eye(len(nodes) - 1)[0])
    assert float(solution.spring_rate()) == pytest.approx(7 / moves[0])
    assert float(solution.strain_energy) == pytest.approx(3.5 * moves[0])
    shares = [float(solution.share(n)) for n in range(1, len(links) + 1)]
    assert shares == pytest.approx(rates * (gaps @ moves) / 7)
    assert solution.derivation().verify()


def test_a_power_law_has_closed_forms():
    solution = sm.Springs(law="c y^(3/2)").solve()
    assert same(solution.deflection(), "(F/c)^(2/3)")
    assert same(solution.spring_rate("y"), "3 c sqrt(y) / 2")


def test_a_nonlinear_network_against_its_nodal_equations():
    network = [
        {"law": "y + y^3"},
        {"parallel": [{"law": "y / (3 - y)"}, {"series": [2, {"law": "sinh(y)"}]}]},
    ]
    solution = sm.Springs(series=network, load=5).solve()

    def moves(load):
        def unbalanced(y):
            a, b, c = y
            return a + a**3 - load, b / (3 - b) + math.sinh(c) - load, 2 * (b - c) - math.sinh(c)

        return fsolve(unbalanced, [1, 2, 1], xtol=1e-13)

    assert float(solution.deflection()) == pytest.approx(sum(moves(5)[:2]), rel=1e-10)
    assert float(solution.force(4)) == pytest.approx(math.sinh(moves(5)[2]), rel=1e-10)
    slope = 2e-4 / sum((moves(5.0001) - moves(4.9999))[:2])
    assert float(solution.spring_rate()) == pytest.approx(slope, rel=1e-6)
    assert solution.derivation().verify()


@pytest.mark.parametrize("law", ["y + 2 max(0, y - 1)", "x + 2 <x - 1>^1", "3 y - 2 min(y, 1)"])
def test_a_law_with_a_corner(law):
    solution = sm.Springs(law=law, load=4).solve()
    found = [
        solution.find(q).value
        for q in ("deflection", "spring_rate", "spring_rate(0.5)", "strain_energy")
    ]
    assert found == pytest.approx([2, 3, 1, 3])


def test_a_softening_spring_stays_on_its_rising_branch():
    spring = sm.Springs(law="10 y - y^3", values={"F": 9})
    assert spring.solve().find("deflection").value == pytest.approx(1)
    with pytest.raises(sm.InputError, match="snaps through"):
        spring.replace(values={"F": 12.2}).solve().find("deflection")


def test_structures_as_springs():
    propped = sm.Springs(parallel=["k", {"structure": CANTILEVER, "at": "l"}]).solve()
    assert same(propped.share(1), "k l^3 / (k l^3 + 3 E I)")
    twisted = sm.Springs(series=["k", {"structure": SHAFT, "at": "l"}]).solve()
    assert same(twisted.deflection(), "T/k + T l / (G J)")
    lever = sm.Springs(structure=SHAFT, at="l", arm="r").solve()
    assert same(lever.spring_rate(), "G J / (l r^2)")
    assert all(solution.derivation().verify() for solution in (propped, twisted, lever))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "exactly one of"),
        ({"k": 1, "series": [1]}, "exactly one of"),
        ({"series": [1, {"paralel": [1]}]}, r'series\[2\].*Did you mean "parallel"'),
        ({"series": []}, "empty"),
        ({"parallel": [1, -2]}, r"parallel\[2\].*positive"),
        ({"parallel": ["1 kN", "2 kN/m"]}, "dimension"),
        ({"law": "k"}, "deflection y"),
        ({"law": "k y + c"}, "zero at y = 0"),
        ({"law": "y^3", "load": -1}, "positive loads"),
        ({"structure": CANTILEVER}, "at: it is missing"),
        ({"structure": CANTILEVER, "at": "2 l"}, "off the beam"),
        ({"structure": CANTILEVER, "at": 0}, "infinite"),
        ({"structure": {"kind": "stress"}, "at": 0}, "cannot act as a spring"),
        ({"structure": SHAFT, "at": "l", "load": "F"}, "arm"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(sm.SymmechError, match=words):
        sm.Springs(**keys).solve().results()

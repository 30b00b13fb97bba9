"""Random beams against the stiffness method, reciprocity and dense sampling."""

import numpy as np
import pytest
import sympy

import symmech as sm
from tests.beams import stiffness_method
from tests.beams.random_beams import random_beam
from tests.helpers import same

STABLE = [s for s in range(60) if stiffness_method.solve(*random_beam(s))]


@pytest.mark.parametrize("seed", range(150))
def test_agrees_exactly_with_the_stiffness_method(seed):
    table, nodes = random_beam(seed)
    expected = stiffness_method.solve(table, nodes)
    if expected is None:
        with pytest.raises(sm.MechanismError, match="can (turn|move)"):
            sm.Beam(**table).solve()
        return
    moved, reactions, energy = expected
    solution = sm.Beam(**table).solve()
    for x in nodes:
        assert solution.deflection(x) == moved[x, "y"]
        assert solution.rotation(x) == moved[x, "turn"]
    for (x, way), reaction in reactions.items():
        assert (solution.reaction if way == "y" else solution.reaction_moment)(x) == reaction
    if all(load["type"] != "distributed" for load in table["loads"]):
        assert solution.strain_energy == energy


@pytest.mark.parametrize("seed", STABLE[:20])
def test_symbolic_positions_agree_with_the_stiffness_method(seed):
    table, nodes = random_beam(seed)
    gaps = sympy.symbols(f"g1:{len(nodes)}", positive=True)
    place = {x: sum(gaps[:k]) for k, x in enumerate(nodes)}
    numbers = {gap: nodes[k + 1] - nodes[k] for k, gap in enumerate(gaps)}

    def moved(part):
        return {k: place[v] if k in ("at", "start", "end") else v for k, v in part.items()}

    symbolic = table | {
        key: list(map(moved, table[key])) for key in ("supports", "loads", "segments")
    }
    symbolic |= {"length": sum(gaps), "hinges": [place[x] for x in table["hinges"]]}
    solution = sm.Beam(**symbolic).solve()
    expected, _, _ = stiffness_method.solve(table, nodes)
    for x in (nodes[1], nodes[-1]):
        assert (
            solution.deflection(place[x]).xreplace({g: sympy.S(v) for g, v in numbers.items()})
            == expected[x, "y"]
        )


@pytest.mark.parametrize("seed", STABLE)
def test_maxwell_reciprocity(seed):
    table, nodes = random_beam(seed)
    supports = [{k: v for k, v in s.items() if k in ("type", "at", "k")} for s in table["supports"]]
    a, b = nodes[-1] / 7, nodes[-1] * 10 / 11

    def under(load):
        return sm.Beam(**table | {"supports": supports, "loads": [load]}).solve()

    assert under(sm.Force(a, up=1)).deflection(b) == under(sm.Force(b, up=1)).deflection(a)
    if a not in table["hinges"]:
        assert under(sm.Couple(a, ccw=1)).deflection(b) == under(sm.Force(b, up=1)).rotation(a)


def test_reciprocity_in_symbols():
    def under(at):
        supports = [sm.Fixed(0), sm.Spring("l", k="k")]
        return sm.Beam(
            length="l",
            supports=supports,
            loads=[sm.Force(at, up=1), sm.Force("a", up=0), sm.Force("c", up=0)],
            assume=["a < c"],
        ).solve()

    assert same(under("a").deflection("c"), under("c").deflection("a"))


@pytest.mark.parametrize("seed", STABLE)
def test_extremes_and_verification(seed):
    table, nodes = random_beam(seed)
    solution = sm.Beam(**table).solve()
    assert solution.verify()
    assert solution.derivation().verify()
    ends = np.array(nodes, float)
    x = np.concatenate([np.linspace(0, ends[-1], 4001), ends, ends[1:] - 1e-9])
    for name in ("deflection", "moment", "shear"):
        sampled = solution.find(f"{name}(x)").function("x")(x)
        assert abs(solution.find(f"max_{name}").value) == pytest.approx(
            abs(sampled).max(), rel=1e-5
        )

"""Beams by energy give exactly what singularity functions give."""

import pytest
import sympy

import symmech as sm
from symmech.files.library import folder
from tests.beams.random_beams import random_beam
from tests.helpers import same

CURVES = ("shear(x)", "moment(x)", "rotation(x)", "slope(x)", "deflection(x)")
BUNDLED = sorted((folder() / "beams").glob("*.toml"))
WITHOUT_FOUNDATION = [path for path in BUNDLED if "foundation =" not in path.read_text()]


@pytest.mark.parametrize("seed", range(120))
def test_random_beams_agree_exactly(seed):
    keys, nodes = random_beam(seed)
    beam = sm.Beam(**keys)
    try:
        expected = beam.solve()
    except sm.MechanismError:
        with pytest.raises(sm.MechanismError):
            beam.solve(method="castigliano")
        return
    found = beam.solve(method="castigliano")
    queries = [*CURVES, "strain_energy", *(f"deflection({node})" for node in nodes)]
    queries += [f"reaction{end}({s['at']})" for s in keys["supports"] for end in ("", "_moment")]
    for query in queries:
        assert sympy.expand(found.find(query).expr - expected.find(query).expr) == 0, query
    if seed < 10:
        point = (nodes[0] + nodes[1] * 2) / 3
        assert found.derivation([f"deflection({point})", f"slope({nodes[-2]})"]).verify()


@pytest.mark.parametrize("path", WITHOUT_FOUNDATION, ids=lambda p: p.stem)
def test_bundled_beams_agree(path):
    beam = sm.load(path)
    found, expected = beam.solve(method="castigliano"), beam.solve(method="singularity")
    assert found.find("deflection(x)").expr == expected.find("deflection(x)").expr


@pytest.mark.parametrize(
    ("fixed", "tip", "EI", "deflection"),
    [
        (0, "l", "B (1 - x/l)", "-F l^3 / (2 B)"),
        ("l", 0, "B x/l", "-F l^3 / (2 B)"),
        (0, "l", "B (1 - x/l)^2", "-F l^3 / B"),
        ("l", 0, "B (x/l)^2", "-F l^3 / B"),
        ("l", 0, "B (1 + x/l)^3", "-F l^3 (ln(2) - 5/8) / B"),
    ],
)
def test_tapers(fixed, tip, EI, deflection):
    beam = sm.Beam(length="l", EI=EI, supports=[sm.Fixed(fixed)], loads=[sm.Force(tip, down="F")])
    found = beam.solve(method="castigliano")
    assert same(found.deflection(tip), deflection)
    assert same(found.deflection("l/3"), beam.solve().deflection("l/3"))


def test_a_clamp_where_the_stiffness_vanishes_is_refused():
    beam = sm.Beam(length="l", EI="B x/l", supports=[sm.Fixed(0)], loads=[sm.Force("l", down="F")])
    with pytest.raises(sm.InputError, match="infinite"):
        beam.solve(method="castigliano").deflection("l")


def test_the_working_is_by_energy_and_every_line_holds():
    beam = sm.Beam(
        length="3 a",
        method="castigliano",
        GA="S",
        hinges=["a"],
        supports=[sm.Fixed(0), sm.Spring("2 a", "k"), sm.Roller("3 a", displacement="-d")],
        loads=[sm.Distributed(down="w")],
    )
    derivation = beam.solve().derivation(["deflection(x)", "rotation(3 a/2)"])
    assert {"Least work", "Dummy load", "Dummy couple"} <= {s.title for s in derivation.steps}
    assert derivation.verify()


def test_loads_in_an_open_order_still_give_reactions():
    beam = sm.Beam(
        length="l",
        supports=[sm.Fixed(0), sm.Roller("l")],
        loads=[sm.Force("a", down="F"), sm.Force("b", down="P")],
    )
    found = beam.solve(method="castigliano")
    assert same(found.reaction("l"), "(F a^2 (3 l - a) + P b^2 (3 l - b)) / (2 l^3)")
    assert found.derivation(["reaction(l)", "deflection(x)"]).verify()

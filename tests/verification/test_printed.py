"""What `derivation.verify()` makes of a working that has been tampered with."""

from dataclasses import replace

import pytest
from sympy import Symbol

import symmech as sm
from symmech.core.reply import Replies
from symmech.core.steps import Role, Table, chain, equation, say, step, supposed
from symmech.files.library import bundled

BEAM = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force("l", down="F")])
F, l = (Symbol(name, positive=True) for name in "Fl")
R, K = (Symbol(name, real=True) for name in ("R_1", "K"))


def verified_with(*steps):
    derivation = BEAM.solve().derivation("reaction(0)")
    return replace(derivation, steps=(*derivation.steps, *steps)).verify()


def test_an_equation_inside_a_sentence_is_tested():
    assert verified_with(step("Note", say("So {}.", chain(R, "=", F))))
    assert not verified_with(step("Note", say("So {}.", chain(R, "=", 2 * F))))
    assert verified_with(step("Note", say("If {}, it breaks.", supposed(R, ">", 2 * F))))


def test_a_table_cell_is_tested():
    def table(cell, **more):
        return step("Table", "", table=Table((("",), ("",)), ((("A",), (cell,)),), **more))

    assert verified_with(table(F * l, subjects={(0, 1): (R * l,)}))
    assert not verified_with(table(2 * F * l, subjects={(0, 1): (R * l,)}))
    assert verified_with(table(F * l)).unchecked


def test_a_conflicting_redefinition_fails():
    first = step("First", "", [equation(K, F * l)])
    assert not verified_with(first, step("Again", "", [equation(K, 2 * F * l)]))
    assert not verified_with(first, step("Again", "", [equation(K, F)], meanings={K: F}))


def test_unlike_dimensions_fail():
    assert not verified_with(step("Sum", "", [equation(K, F + l)]))


def test_definitions_and_quoted_laws_are_not_checks():
    plain = verified_with()
    lines = [equation(K, F * l), equation(Symbol("n"), 3, role=Role.QUOTED)]
    outcome = verified_with(step("More", "", lines))
    assert outcome.checks == plain.checks
    assert outcome.definitions == (*plain.definitions, "More: K = F*l")
    assert outcome.quoted == ("More: n = 3",)


def test_a_composite_query_is_tested_against_its_parts():
    solution = BEAM.solve()
    query = "reaction(0) l + reaction_moment(0)"
    right = solution.find(query)
    assert solution.verify()
    wrong = replace(right._reply.answer, expr=F * l)
    solution._analysis.kept(Replies)[query] = replace(right._reply, answer=wrong)
    assert not solution.verify()


@pytest.fixture(scope="module")
def one_of_each_kind():
    return {(problem := sm.load(name)).kind: problem for name in bundled()}


def test_every_quantity_has_a_second_route(one_of_each_kind):
    from symmech.verification.points import Points

    for problem in one_of_each_kind.values():
        solution = problem.solve()
        route = solution._analysis.route(
            next(Points(problem, solution._analysis.values).meeting([]))
        )
        assert [name for name in solution._analysis.declared if not hasattr(route, name)] == []

"""A member cut into zones, in each of which the matrix A of its laws is constant."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from sympy import Expr, Rational, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.members.fundamental import FAMILIES, Family, Matrix, resolvent
from symmech.members.model import MemberModel
from symmech.members.theory import Theory, Variable


@dataclass(frozen=True)
class Wave:
    """A family of fundamental functions, with the name of its rate and what that stands for."""

    family: Family
    rate: Symbol
    meaning: Expr


@dataclass(frozen=True, eq=False)
class Zone:
    start: Station
    end: Station
    properties: Mapping[Variable, Expr]
    A: Matrix  # with the rate in place of the property that gives it
    wave: Wave | None  # None where the solutions are powers of x


def zones(model: MemberModel, scope: Scope) -> list[Zone]:
    line = model.line
    line.require_order(line.loose)
    found: list[Zone] = []
    waves: dict[Expr, Wave] = {}
    for start, end in pairwise(line.chain):
        here = _properties(model, start)
        if found and found[-1].properties == here:
            found[-1] = replace(found[-1], end=end)
        else:
            found.append(Zone(start, end, here, *_matrix(model.theory, here, scope, waves)))
    return found


def _properties(model: MemberModel, start: Station) -> dict[Variable, Expr]:
    line, here = model.line, {}
    for name, stretches in model.properties.items():
        for stretch in stretches:
            if stretch.value.has(line.x):
                raise InputError(
                    f"{stretch.key}: a {name.noun} that varies with x is not solved together with "
                    f"{_feedback(model.theory)}. Describe it as steps, with segments."
                )
            if line.order(line[stretch.start], start) != 1 == line.order(line[stretch.end], start):
                here[name] = stretch.value
    return here


def _feedback(theory: Theory) -> str:
    terms = [t for s in theory.laws for t in theory.couplings[s] if theory.feeds_back(s, t)]
    return " and ".join(f'"{name.key}"' for term in terms for name in term.properties)


def _matrix(
    theory: Theory, here: Mapping[Variable, Expr], scope: Scope, waves: dict[Expr, Wave]
) -> tuple[Matrix, Wave | None]:
    field, states = scope.field, list(theory.laws)
    A = [[field.zero for _ in states] for _ in states]
    for row, state in zip(A, states, strict=True):
        for term in (term for term in theory.terms(state, here) if term.source in theory.laws):
            size = field(term.number)
            for name, power in term.properties.items():
                size *= field(here[name]) ** power
            row[states.index(term.source)] += size
    terms = [(d, c) for d, c in enumerate(resolvent(A)[1], 1) if c]
    if not terms:
        return A, None
    (d, c), loops = (
        terms[0],
        [(i, j) for i, row in enumerate(A) for j in range(i, len(A)) if row[j]],
    )
    family = FAMILIES.get((d, scope.known.sign(c) or 0))
    if family is None or len(terms) > 1 or len(loops) > 1:
        keys = ", ".join(f'"{name.key}"' for name in here)
        raise InputError(f"a {theory.noun} with {keys} together is not solved. Leave one out.")
    wave = _wave(family, c / family.factor, scope, waves)
    ((i, j),) = loops
    A[i][j] *= field(wave.rate) ** d * family.factor / c  # c is proportional to this entry
    return A, wave


def _wave(family: Family, power: Frac, scope: Scope, waves: dict[Expr, Wave]) -> Wave:
    meaning = scope.tidy(power) ** Rational(1, family.order)
    if meaning not in waves:
        suffix = f"_{len(waves) + 1}" if waves else ""
        name = scope.symbols.unused(*(stem + suffix for stem in family.rate_names)).name
        own = (rate for rate, value in scope.let.items() if scope.field(value - meaning).is_zero())
        waves[meaning] = Wave(family, next(own, Symbol(name, positive=True)), meaning)
    return waves[meaning]

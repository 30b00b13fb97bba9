"""The kernel of powers: Macaulay's method, for laws that can be integrated one after another.

The load holds the unknown reactions, so the efforts need no constants. Each movement gets one,
and a jump at each hinge. A property may vary with x.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from operator import add

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.sweep import Condition, impose
from symmech.errors import InputError
from symmech.members.model import MemberModel
from symmech.members.solved import Solved, load_series
from symmech.members.theory import Coupling, Variable


@contextmanager
def finite_integrals(noun: str) -> Iterator[None]:
    try:
        yield
    except ZeroDivisionError:
        raise InputError(
            f"an integral is infinite: the stiffness falls to zero where the {noun} still carries "
            "load, or a load is not integrable. Keep the stiffness above zero, and the load finite."
        ) from None


def solve(model: MemberModel, conditions: Sequence[Condition], system: Elimination) -> Solved:
    theory, line, one = model.theory, model.line, model.line.field.one
    series = {theory.load.name: load_series(model)}
    for pair in theory.pairs:
        series[pair.effort.name] = _derivative(model, pair.effort, series).integral()
    statics, rigidity = model.statics(), _uniform_rigidity(model)

    removed: dict[Hashable, Form] | None = None
    known = series
    if rigidity is None:
        # M / EI is finite at a pointed tip only once the reactions are known to make M zero there.
        impose(line, series, statics, system)
        removed = system.solution()
        known = {name: one_series.substituted(removed) for name, one_series in series.items()}

    scale = rigidity or one
    for pair in reversed(theory.pairs):
        name = pair.movement.name
        jumps = [
            Term(hinge, line[hinge.at], 0, one) for hinge in model.hinges if hinge.pair is pair
        ]
        constant = Term(pair.movement, line.start, 0, 1 / scale)
        series[f"{name}'"] = slope = _derivative(model, pair.movement, known)
        series[name] = known[name] = slope.integral() + Series(line, [*jumps, constant])

    impose(line, series, [*conditions, *statics] if removed is None else conditions, system)
    unknowns = [*model.restraints, *model.hinges, *(p.movement for p in reversed(theory.pairs))]
    values = system.values(unknowns)
    return Solved(model, series, statics, conditions, values, scale, removed=removed)


def _derivative(model: MemberModel, state: Variable, series: dict[str, Series]) -> Series:
    return reduce(
        add, (_term(model, term, series[term.source.name]) for term in model.terms(state))
    )


def _term(model: MemberModel, term: Coupling, source: Series) -> Series:
    for name, power in term.properties.items():
        source = (source.inside() * model.profile(name, power)).inside()
    return source if term.number == 1 else source.scaled(model.line.field(term.number))


def _uniform_rigidity(model: MemberModel) -> Frac | None:
    """A beam's EI, if it is one constant. With one pair, statics always comes first."""
    if len(model.theory.pairs) == 1:
        return None
    ((name, power),) = model.terms(model.theory.pairs[-1].movement)[0].properties.items()
    terms = model.profile(name, power).terms
    is_uniform = [(term.at, term.power) for term in terms] == [(model.line.start, 0)]
    return 1 / terms[0].coefficient if is_uniform else None

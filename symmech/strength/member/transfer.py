"""Carries results from one solved problem into the keys of another.

The values, units, abbreviations and assumptions that the results rest on go with them.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from sympy import Expr, Le, Lt, Max, S, SingularityFunction, Symbol

from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import model_of
from symmech.core.query import Query
from symmech.errors import InputError, OpenOrderError, SymmechError, located, quoted
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.operations import X
from symmech.public.solution import Solution, analysis_of
from symmech.strength.failure.material import KEYS
from symmech.strength.member.model import ACTIONS

#: Each key, the quantity that gives it, and the sign between the two conventions. The section is
#: seen from further along the member, so V = M' acts downward on it and a frame's z points left.
_SOURCES = {
    "axial_force": ("axial_force", 1),
    "moment": ("moment", 1),
    "lateral_moment": ("lateral_moment", -1),
    "shear_force": ("shear", -1),
    "lateral_shear": ("lateral_shear", 1),
    "torque": ("torque", 1),
}
_ALONG = Symbol("z", positive=True)


class _Carrier:
    def __init__(self, solution: Analysis) -> None:
        self.solution, self.scope = solution, solution.scope

    def read(self, raw: Value, dimension: Dimension) -> Expr:
        return Query(self.solution).argument(Query(self.solution), raw, dimension)

    def sign(self, gap: Expr) -> int | None:
        found = self.scope.known.sign(gap)
        return self.scope.known.sign(gap.xreplace(self.scope.values)) if found is None else found

    def marked(self, expr: Expr, dimension: Dimension | None) -> Expr:
        """In the caller's symbols, with a unit on each number that stands for a quantity."""
        scope = self.scope
        if scope.has_units and expr != 0 and not self._consistent(expr, dimension):
            sizes = {symbol: scope.dimension(symbol) for symbol in expr.free_symbols}
            unknown = [symbol for symbol, size in sizes.items() if size is None]
            if unknown or dimension is None:
                raise InputError(
                    f"the dimension of {unknown[0] if unknown else expr} cannot be told. Give it "
                    "a value with a unit."
                )
            pure = {symbol: symbol / size.marks for symbol, size in sizes.items() if size}
            expr = expr.xreplace(pure) * dimension.marks
        # On a section x runs across, so the distance along the member becomes z.
        return scope.symbols.outward(expr.xreplace({X: _ALONG}))

    def _consistent(self, expr: Expr, dimension: Dimension | None) -> bool:
        with suppress(InputError):
            return dimension_of(expr, self.scope.dimensions) == dimension
        return False

    def value(self, expr: Expr, dimension: Dimension) -> Value:
        marked = self.marked(self.scope.expanded(expr), dimension)
        return (
            inputs.Marked(marked, tuple(self.scope.units.used))
            if marked.has(*dim.MARKS)
            else marked
        )

    def keys(self, own: dict[str, Value], extra: Mapping[str, Value]) -> dict[str, Value]:
        """The new problem's keys. Tables and lists in `extra` add to those carried over."""
        problem, scope = self.solution.problem, self.scope
        keys = {**own, **extra}
        keys["let"] = {**problem.let, **extra.get("let", {})}
        used = inputs.names_in((tuple(v for k, v in keys.items() if k != "values"), "E nu S_y"))
        facts = []
        for chain in scope.stated:
            for low, relation, high in zip(chain[::2], chain[1::2], chain[2::2], strict=False):
                pair = S(low), S(high)
                symbols = (pair[1] - pair[0]).free_symbols
                if symbols and {symbol.name for symbol in symbols} <= used:
                    size = next((d for s in pair if (d := self._dimension(s))), None)
                    sides = (self.marked(side, size) for side in pair)
                    facts.append((Lt if relation == "<" else Le)(*sides, evaluate=False))
        given = {k: v for k, v in problem.values.items() if inputs.name_of(k) in used - {"x"}}
        keys["values"] = {**given, **extra.get("values", {})}
        span = self.solution.span()
        if span and _ALONG.name in used - set(scope.symbols.by_name):
            facts.append(Le(_ALONG, self.marked(span[2], dim.LENGTH), evaluate=False))
        keys["assume"] = [*facts, *_items(extra.get("assume", ()))]
        keys["real"] = [*sorted(scope.symbols.real & used - {"x"}), *_items(extra.get("real", ()))]
        return keys

    def _dimension(self, expr: Expr) -> Dimension | None:
        """Of the first term that has symbols: the numbers beside it have lost their units."""
        terms = (term for term in expr.as_ordered_terms() if term.free_symbols)
        with suppress(InputError, StopIteration):
            return dimension_of(next(terms), self.scope.dimensions)
        return None


def _items(value: Value) -> list[Value]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


def member_keys(
    solution: Solution, at: Value, member: Value, extra: Mapping[str, Value]
) -> dict[str, Value]:
    kind = getattr(getattr(solution, "problem", None), "kind", None)
    if kind not in ("beam", "shaft", "bar", "frame"):
        raise InputError("give a solved beam, shaft, bar or frame, as from beam.solve().")
    if (kind == "frame") != (member is not None) or (
        member is not None and len(_items(member)) != 2
    ):
        raise InputError(
            'member: a frame, and only a frame, needs the nodes of a member, as member=("A", "B").'
        )
    carrier, nodes = _Carrier(analysis_of(solution)), tuple(map(str, _items(member or ())))
    with located("at"):
        position = carrier.read(at, dim.LENGTH)
    if position.has(X) and ("z" in carrier.scope.symbols or "z" in carrier.scope.definitions):
        raise InputError("at: x would become z, which is taken. Give a definite position.")
    own = {}
    for key, (name, sign) in _SOURCES.items():
        if name in carrier.solution.quantities() and key not in extra:
            own[key] = sign * _action(carrier.solution, name, nodes, position)
    keys = _arc(carrier, nodes, own) if nodes else {}
    keys |= {key: carrier.value(value, ACTIONS[key][1]) for key, value in own.items() if value != 0}
    if "section" not in extra:
        keys["section"] = _section(carrier, nodes, position)
    return carrier.keys(keys, extra)


def _unbracketed(expr: Expr) -> Expr:
    brackets = expr.atoms(SingularityFunction)
    if any(bracket.args[2] <= 0 for bracket in brackets):
        raise InputError(
            "at: the forces jump along the member, so no one formula gives the stress. Give a "
            "position whose place among the loads is known."
        )
    return expr.xreplace({b: Max(0, b.args[0] - b.args[1]) ** b.args[2] for b in brackets})


def _action(solution: Analysis, name: str, nodes: tuple[str, ...], position: Expr) -> Expr:
    while True:
        try:
            found = solution.answer(name, *nodes, position)
            return _unbracketed(solution.scope.expanded(found.expr))
        except SymmechError as error:
            values = solution.scope.values
            solution, position = solution.fallback(error), position.xreplace(values)


def _element(carrier: _Carrier, nodes: tuple[str, ...]) -> Any:
    return carrier.solution.model.member(*nodes, bending=False)


def _arc(carrier: _Carrier, nodes: tuple[str, ...], own: dict[str, Expr]) -> dict[str, Value]:
    """An arc is a curved bar, with its lowest fibre on the inside."""
    element = _element(carrier, nodes)
    if not element.path.turn:
        return {}
    leftward = element.path.turn * (1 if nodes[0] == element.nodes[0] else -1)
    if "moment" in own:
        own["moment"] *= -leftward
    own.pop("shear_force", None)  # its stress is zero at the two surfaces that are examined
    return {"centroid_radius": carrier.value(element.path.scale.expr, dim.LENGTH)}


def _section(carrier: _Carrier, nodes: tuple[str, ...], position: Expr) -> Mapping[str, Value]:
    problem: Any = carrier.solution.problem
    if nodes:
        index = model_of(problem).elements.index(_element(carrier, nodes))
        parts = [problem.members[index]]
    else:
        parts = [part for part in problem.segments if _covers(carrier, part, position)]
    for owner in (*parts[-1:], problem):
        table = getattr(owner, "section", None)
        if table is not None:
            return _at(carrier, table, position, framed=bool(nodes))
        if any(getattr(owner, key, None) is not None for key in ("I", "J", "A", "EI", "GJ", "EA")):
            break
    raise InputError(
        'section: the problem gives none there. Add section={"shape": "circle", "diameter": "d"}, '
        "or whichever it has."
    )


def _covers(carrier: _Carrier, part: Any, position: Expr) -> bool:
    """At a step, the segment to the right counts, as it does for the forces."""
    length = carrier.read(carrier.solution.problem.length, dim.LENGTH)  # type: ignore[attr-defined]
    start = S.Zero if part.start is None else carrier.read(part.start, dim.LENGTH)
    end = length if part.end is None else carrier.read(part.end, dim.LENGTH)
    after, before = carrier.sign(position - start), carrier.sign(end - position)
    if after == -1 or before == -1 or (before == 0 and carrier.sign(length - end) != 0):
        return False
    if None in (after, before):
        raise OpenOrderError(
            "at: it is open which segment holds that position. Give a definite one, or a section."
        )
    return True


def _at(
    carrier: _Carrier, table: Mapping[str, Value], position: Expr, framed: bool
) -> Mapping[str, Value]:
    """A tapered section, at one position."""
    found, coordinates = dict(table), {"x", "theta"} if framed else {"x"}
    for word, raw in table.items():
        if word in ("shape", "equation") or not inputs.names_in(raw) & coordinates:
            continue
        if framed or not isinstance(raw, (str, Expr)):
            raise InputError(f"section: its {quoted(word)} varies. Give the section at that point.")
        found[word] = carrier.value(
            carrier.read(raw, dim.LENGTH).xreplace({X: position}), dim.LENGTH
        )
    return found


def stress_keys(
    solution: Analysis, components: Mapping[str, Expr], extra: Mapping[str, Value]
) -> dict[str, Value]:
    """The keys of a `Stress` with these components, and the material of the solution."""
    carrier = _Carrier(solution)
    keys = {key: getattr(solution.problem, key) for key in KEYS}
    keys |= {name: carrier.value(v, dim.STRESS) for name, v in components.items() if v != 0}
    return carrier.keys(keys, extra)

"""A beam, shaft, bar or frame that serves as a spring inside another problem.

It is read in that problem's scope, so the two share symbols, values, units and assumptions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from typing import Any

from sympy import Abs, Expr

from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.parts import Couple, Force, Torque
from symmech.core.problem import Problem, analyse, inputs_of, read_in, scope_of
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Sentence, Step, chain, say, step
from symmech.core.tables import build, frozen, listed, plain_word
from symmech.errors import InputError, located, quoted, suggest
from symmech.kinds import KINDS
from symmech.members.reading import Member
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.public.solution import Solution

_KINDS = ("beam", "bar", "shaft", "frame")
#: Each member's greatest stress, and how a load on it is written.
_STRESSES: dict[str, tuple[str, Any, str]] = {
    "beam": ("max_bending_stress", Force, "down"),
    "bar": ("max_stress", Force, "value"),
    "shaft": ("max_shear_stress", Torque, "value"),
}
_MOVES = ("displacement", "rotation")
_TABLES, _LISTS = ("let", "values"), ("assume", "real")
_REQUESTS = ("title", "find", "claims", "size")


def hoisted(raw: Any, shared: dict[str, Any]) -> Any:
    """With each structure as a plain table, and its values and assumptions moved to `shared`."""
    if isinstance(raw, tuple):
        return tuple(hoisted(item, shared) for item in raw)
    if not isinstance(raw, Mapping):
        return raw
    return frozen(
        {
            key: _table(item, shared) if key == "structure" else hoisted(item, shared)
            for key, item in raw.items()
        }
    )


def _table(raw: Any, shared: dict[str, Any]) -> Any:
    problem = raw.problem if isinstance(raw, Solution) else raw
    table = {"kind": problem.kind, **inputs_of(problem)} if isinstance(problem, Problem) else raw
    if not isinstance(table, Mapping):
        return raw
    for key in _TABLES:
        own, outer = table.get(key, {}), shared[key]
        if not isinstance(own, Mapping):
            raise InputError(f"structure.{key}: expected a table of names, such as {{ a = 2 }}.")
        if own and isinstance(outer, Mapping):
            taken = set(map(inputs.name_of, outer))
            more = {name: v for name, v in own.items() if inputs.name_of(name) not in taken}
            shared[key] = frozen({**more, **outer})
    for key in _LISTS:
        shared[key] = (*listed(shared[key], key), *listed(table.get(key), key))
    return {key: v for key, v in table.items() if key not in (*_TABLES, *_LISTS, *_REQUESTS)}


@cache
def _unbound(kind: str) -> type[Problem]:
    """The kind's class, but for reading itself in a scope of its own when it is made."""
    module, name = KINDS[kind]
    cls = getattr(import_module(f"symmech.{module}"), name)
    return type(name, (cls,), {"_bind": lambda self, variant: None})


def twists(spring: Mapping[str, Any]) -> bool:
    """Whether a structure's own rate is a torque per radian."""
    table = spring["structure"]
    kind = plain_word(table.get("kind")) if isinstance(table, Mapping) else ""
    return kind == "shaft" or str(spring.get("direction")) in ("rx", "ry", "rz")


@dataclass(frozen=True)
class Structure:
    problem: Problem
    where: tuple[Any, ...]  # the arguments of its spring_rate
    arm: Expr | None  # the lever through which a force twists it
    key: str
    at: Any  # as it was written

    @cached_property
    def solution(self) -> Analysis:
        with located(self.key):
            return analyse(self.problem)

    @cached_property
    def answer(self) -> Answer:
        with located(self.key):
            return self.solution.answer("spring_rate", *self.where)

    @property
    def rate(self) -> Expr:
        own = scope_of(self.problem).expanded(self.answer.expr)
        return own if self.arm is None else own / self.arm**2

    @property
    def has_section(self) -> bool:
        parts = (self.problem, *getattr(self.problem, "segments", ()))
        return any(getattr(part, "section", None) is not None for part in parts)

    def _unit_loads(self) -> tuple[Any, ...]:
        if self.problem.kind in _STRESSES:
            _, part, word = _STRESSES[self.problem.kind]
            return (part(self.at, **{word: 1}),)
        direction = self.where[1]
        if direction in ("x", "y", "z"):
            return (Force(self.at, **{f"f{direction}": -1 if direction == "y" else 1}),)
        if direction in ("rx", "ry", "rz"):
            return (Couple(self.at, **{f"m{direction[1]}": 1}),)
        return ()

    @cached_property
    def probed(self) -> Analysis:
        """Under a unit load at the point, in place of its own loads and settlements."""
        problem: Any = self.problem
        still = [replace(s, **{k: None for k in _MOVES if hasattr(s, k)}) for s in problem.supports]
        with located(self.key):
            return analyse(
                read_in(scope_of(problem), problem, loads=self._unit_loads(), supports=tuple(still))
            )

    @property
    def unit_stress(self) -> Answer:
        """The greatest stress under a lone unit load at the point."""
        kind = self.problem.kind
        if kind not in _STRESSES:
            raise InputError(
                f"a {kind} gives no single greatest stress. Load it with max_force instead."
            )
        probed = self.probed
        with located(self.key):
            return probed.answer(_STRESSES[kind][0])

    @property
    def stress_per_force(self) -> Expr:
        return Abs(scope_of(self.problem).expanded(self.unit_stress.expr)) * (self.arm or 1)

    def steps(self, title: str) -> Iterator[Step]:
        scope, solution = scope_of(self.problem), self.solution
        if isinstance(self.where[0], str):
            place = say("node {}, in the direction {}", *self.where)
        else:
            place = say("{}", chain(X, "=", scope.tidy(self.where[0])))
        lever = "" if self.arm is None else say(", through an arm {}", scope.tidy(self.arm))
        opening = _first_sentence(next(iter(solution.steps())).reason)
        yield step(title, say("{} It acts as a spring at {}{}.", opening, place, lever))
        meanings = solution.meanings()
        for shown in self.answer.steps() if self.answer.steps else ():
            yield replace(shown, meanings={**meanings, **shown.meanings})


def _first_sentence(words: Sentence) -> Sentence:
    for k, part in enumerate(words):
        if isinstance(part, str) and (". " in part or part.endswith(".")):
            return (*words[:k], part.partition(". ")[0].rstrip(".") + ".")
    return words


def read_structure(scope: Scope, spring: Mapping[str, Any], prefix: str) -> Structure:
    table, key = spring["structure"], f"{prefix}structure"
    with located(key):
        if not isinstance(table, Mapping) or "kind" not in table:
            raise InputError(
                f"expected a whole problem, as a table with a kind: one of {', '.join(_KINDS)}."
            )
        kind = plain_word(table["kind"])
        if kind not in _KINDS:
            raise InputError(f"a {quoted(kind)} cannot act as a spring. {suggest(kind, _KINDS)}")
        problem = build(_unbound(kind), {k: v for k, v in table.items() if k != "kind"})
        problem = read_in(scope, problem)
    at, direction, arm = (spring.get(word) for word in ("at", "direction", "arm"))
    if at is None:
        raise InputError(
            f"{prefix}at: it is missing. Say where the {kind} is loaded, as  at = "
            f'"{"B" if kind == "frame" else "l"}".'
        )
    if kind == "frame":
        where: tuple[Any, ...] = (str(at), _direction(direction))
    elif direction is not None:
        raise InputError(f"{prefix}direction: only a frame takes one. Remove it.")
    else:
        where = (Member(scope, table["length"], kind).position(at, f"{prefix}at"),)
    if arm is not None and not twists(spring):
        raise InputError(f"{prefix}arm: it is the lever on a shaft or a turning node. Remove it.")
    lever = None if arm is None else scope.positive(arm, dim.LENGTH, f"{prefix}arm")
    return Structure(problem, where, lever, key, at)


def _direction(raw: Any) -> str:
    if isinstance(raw, tuple):
        return f"[{', '.join(map(str, raw))}]"
    return "y" if raw is None else str(raw)

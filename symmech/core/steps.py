"""The steps of a derivation. They hold expressions, not rendered text, so they can be verified."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from sympy import Expr, S

from symmech.notation.display import Shown

#: Words and inline mathematics. Every renderer escapes the words.
Sentence = tuple["str | Shown | Equation", ...]


def say(template: str, *parts: Any) -> Sentence:
    """say("The pin at {} holds.", a). A part may be words, mathematics or a sentence."""
    found: list[Any] = []
    for words, part in zip(template.split("{}"), (*parts, ""), strict=True):
        found += [words, *(part if isinstance(part, tuple) else [part])]
    return tuple(
        S(item) if isinstance(item, int) else item
        for item in found
        if not isinstance(item, str) or item
    )


def joined(parts: Iterable[Any], last: str = " and ") -> Sentence:
    """A, B and C."""
    items = list(parts)
    return (
        say(", ".join(["{}"] * (len(items) - 1)) + last * (len(items) > 1) + "{}", *items)
        if items
        else ()
    )


@dataclass(frozen=True)
class Equation:
    """A chain of sides: a = b = c. `relations` has one of = < > <= >= ~ for each gap."""

    sides: tuple[Shown, ...]
    relations: tuple[str, ...]
    note: Sentence = ()
    #: The stretch on which it holds: lower end, coordinate, upper end.
    where: tuple[Expr, Expr, Expr] | None = None


def equation(
    *sides: Any,
    relation: str | tuple[str, ...] = "=",
    note: Sentence | str = (),
    where: tuple[Expr, Expr, Expr] | None = None,
) -> Equation:
    relations = (relation,) * (len(sides) - 1) if isinstance(relation, str) else relation
    shown = tuple(S(side) if isinstance(side, int) else side for side in sides)
    return Equation(shown, relations, (note,) if isinstance(note, str) else note, where)


def chain(*parts: Any) -> Equation:
    """chain(0, "<", a, "<", l). It may also stand inside a sentence."""
    return equation(*parts[::2], relation=parts[1::2])


@dataclass(frozen=True)
class Table:
    header: tuple[Sentence, ...]
    rows: tuple[tuple[Sentence, ...], ...]


class Detail(IntEnum):
    """The least detail at which a step is shown."""

    ANSWER = 0
    MAIN = 1
    FULL = 2


@dataclass(frozen=True)
class Step:
    """A heading, one sentence of reason, and what follows from it."""

    title: str
    reason: Sentence = ()
    equations: tuple[Equation, ...] = ()
    detail: Detail = Detail.MAIN
    table: Table | None = None
    #: What this step's own labels and unknowns stand for; see `symmech.core.audit`.
    meanings: Mapping[Any, Any] = field(default_factory=dict, compare=False, repr=False)


def step(
    title: str, reason: Sentence | str, equations: Iterable[Equation] = (), **more: Any
) -> Step:
    return Step(title, (reason,) if isinstance(reason, str) else reason, tuple(equations), **more)

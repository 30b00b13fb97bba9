"""The steps of a derivation. They hold expressions, not rendered text, so they can be verified."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto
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


class Role(Enum):
    """What an equation is to its verification."""

    CLAIMED = auto()
    SUPPOSED = auto()  # a case or a setting, as in "if a < b" and "set Q = 0"
    QUOTED = auto()  # an empirical law, or a result that is taken from a book


@dataclass(frozen=True)
class Equation:
    """A chain of sides: a = b = c. `relations` has one of = < > <= >= ~ for each gap."""

    sides: tuple[Shown, ...]
    relations: tuple[str, ...]
    note: Sentence = ()
    #: The stretch on which it holds: lower end, coordinate, upper end.
    where: tuple[Expr, Expr, Expr] | None = None
    role: Role = Role.CLAIMED
    once: bool = False  # left out where an earlier step has shown it


def equation(
    *sides: Any,
    relation: str | tuple[str, ...] = "=",
    note: Sentence | str = (),
    where: tuple[Expr, Expr, Expr] | None = None,
    role: Role = Role.CLAIMED,
    once: bool = False,
) -> Equation:
    relations = (relation,) * (len(sides) - 1) if isinstance(relation, str) else relation
    shown = tuple(S(side) if isinstance(side, int) else side for side in sides)
    return Equation(shown, relations, (note,) if isinstance(note, str) else note, where, role, once)


def chain(*parts: Any) -> Equation:
    """chain(0, "<", a, "<", l). It may also stand inside a sentence."""
    return equation(*parts[::2], relation=parts[1::2])


def supposed(*parts: Any) -> Equation:
    """A `chain` that is not said to be true: it names a case, or sets a value."""
    return replace(chain(*parts), role=Role.SUPPOSED)


@dataclass(frozen=True)
class Table:
    header: tuple[Sentence, ...]
    rows: tuple[tuple[Sentence, ...], ...]
    #: By row and column: what each piece of mathematics in the cell must equal.
    subjects: Mapping[tuple[int, int], tuple[Expr, ...]] = field(
        default_factory=dict, compare=False, repr=False
    )
    quoted: bool = False  # empirical data


class Detail(IntEnum):
    """The least detail at which a step is shown."""

    ANSWER = 0
    MAIN = 1
    FULL = 2


@dataclass(frozen=True)
class Step:
    """A heading, one sentence of reason, and what follows from it.

    >>> import symmech as sm
    >>> sm.load("simple-uniform").solve().derivation().steps[0].title
    'Problem'
    """

    title: str
    reason: Sentence = ()
    equations: tuple[Equation, ...] = ()
    detail: Detail = Detail.MAIN
    table: Table | None = None
    #: What this step's own labels and unknowns stand for; see `symmech.verification.printed`.
    meanings: Mapping[Any, Any] = field(default_factory=dict, compare=False, repr=False)
    #: False for the working of one result, whose labels a later result may use afresh.
    shared: bool = field(default=True, compare=False, repr=False)


def step(
    title: str, reason: Sentence | str, equations: Iterable[Equation] = (), **more: Any
) -> Step:
    return Step(title, (reason,) if isinstance(reason, str) else reason, tuple(equations), **more)

"""Tells a label, such as y_max or EI y(l), from a side of a chain that claims something."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from sympy import Dummy, Expr

from symmech.checking import reading
from symmech.core.analysis import Analysis
from symmech.core.quantity import Argument
from symmech.core.query import Query
from symmech.core.reply import find
from symmech.errors import InputError, SymmechError, quoted
from symmech.notation import clauses
from symmech.notation.dimensions import Dimension
from symmech.notation.entries import EntryParser
from symmech.notation.lexer import spelt
from symmech.notation.names import GREEK
from symmech.notation.operations import FUNCTIONS
from symmech.notation.parser import parse
from symmech.notation.text import text
from symmech.notation.units import ORDINARY

NAME = re.compile(r"(?P<word>[^\W\d_][\w']*)(?: ?\((?P<place>(?:[^()]|\([^()]*\))*)\))?")
_LETTER = re.compile("|".join(sorted(GREEK, key=len, reverse=True)) + "|.")
_DERIVATIVE = re.compile(r"\(*[d∂](?:\^\d)?\)? ?(\w+)\)? ?/ ?\(?[d∂] ?\w+(?:\^\d)?\)*")
#: The letters that books use for one and the same quantity.
_ALIKE = ({"y", "v", "w", "u", "delta", "Delta"}, {"theta", "phi"})
_ARITHMETIC = ("half", "twice", "double", "minus", "negative", "squared", "cubed", "times", "per")
_ITSELF, _STAND_IN = Dummy("quantity", real=True), "theQuantity"


class Label(NamedTuple):
    place: list[str]  # the arguments that it gives the quantity, if any
    negated: bool = False
    node: str = ""  # its subscript, if that may name a node


class _WithoutQuantities(Query):
    """Leaves out every quantity, so that only what is done to it remains."""

    def __init__(self, solution: Analysis) -> None:
        super().__init__(solution)
        self.calls: list[tuple[str, list[str]]] = []

    def is_quantity(self, name: str, called: bool) -> bool:
        return name == _STAND_IN or super().is_quantity(name, called)

    def takes_arguments(self, name: str) -> bool:
        return name != _STAND_IN and super().takes_arguments(name)

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        if name != _STAND_IN and (name, arguments) not in self.calls:
            self.calls.append((name, arguments))
        return _ITSELF


class Subject:
    """The quantity that a claim is about."""

    def __init__(self, solution: Analysis, quantity: str) -> None:
        self.solution, self.quantity, self.scope = solution, quantity, solution.scope
        self.speller = reading.speller_for(solution, "")
        query, self.shape = _WithoutQuantities(solution), None
        with suppress(SymmechError):  # reported when the quantity is asked for
            self.shape = parse(quantity, query)
        self.name, self.arguments = query.calls[0] if len(query.calls) == 1 else ("", [])

    @cached_property
    def _own(self) -> tuple[str, Dimension | None]:
        """The derivation's label for it, and its dimension."""
        with suppress(SymmechError):
            call = f"{self.name}({', '.join(self.arguments)})" if self.arguments else self.name
            answer = find(self.solution, call or self.quantity).answer
            return text(answer.label), answer.dimension
        return "", None

    def _is_own_letter(self, word: str) -> bool:
        own, letter = _letter(self._own[0]), _letter(word)
        return letter == own or any({letter, own} <= letters for letters in _ALIKE)

    def _fits(self, word: str) -> bool:
        """Whether these symbols may have the quantity's dimension."""
        with suppress(InputError):
            size = reading.Entry(word, self.solution, self.speller).dimension()
            return None in (size, self._own[1]) or size == self._own[1]
        return True

    def label(self, side: str, first: bool) -> Label | None:
        """None if the side is a formula. Refuses one that is a function of the quantity."""
        written = side
        side = _DERIVATIVE.sub(self._primed, re.sub(r"(?<=[|)])_\w+", "", side))  # |V|_max
        whole = NAME.fullmatch(side)
        word = whole["word"] if whole else ""
        named = bool(word) and (word == self.name or (first and self._names(word)))
        if not named and self.is_formula(side):
            same = first and self.shape is not None and not self.shape.has(_ITSELF)  # d^3 = ...
            return Label([]) if same and self._shape_of(side) == self.shape else None
        labels: list[re.Match[str]] = []
        shape = self._shape_of(self._stood_in(side, named, labels))
        allowed = {_ITSELF: False, self.shape: False}
        if not first:  # θ_A = -θ_B = ...
            allowed = {-known: True for known in allowed if known is not None} | allowed
        if shape is None or shape not in allowed or any(map(self._changes, labels)):
            raise InputError(
                f"{quoted(written)} is more than a name, and no formula in the problem's symbols. "
                "Put it in `quantity`, or leave it out."
            )
        last = labels[-1]
        node = re.search(r"(?<=[_(])[A-Z](?=\)?$)", last[0]) if first else None
        return Label(self._place(last["place"]), allowed[shape], node[0] if node else "")

    def _primed(self, derivative: re.Match[str]) -> str:
        """dy/dx as y'."""
        if self.speller.readings(f"d{derivative[1]}"):
            return derivative[0]
        more = derivative[0].count("(") - derivative[0].count(")")
        return f"{'(' * more} {derivative[1]}'{')' * -more}".strip()

    def _names(self, word: str) -> bool:
        """Whether a word that stands alone in front is a name, even if symbols spell it."""
        readings = self.speller.readings(word)
        if word in FUNCTIONS or word in self.solution.quantities():
            return False
        if not readings or self._is_own_letter(word):
            return True
        head, *rest = readings[0]  # Fa is the force at A, unless the quantity is a moment
        return self._fits(head) and not (rest and self._fits(word))

    def is_formula(self, side: str) -> bool:
        try:
            return reading.read(side, self.solution, self._own[1]).marked is not None
        except SymmechError as error:
            return not isinstance(error, InputError)

    def _shape_of(self, side: str) -> Expr | None:
        with suppress(InputError):
            return EntryParser(side, _WithoutQuantities(self.solution), self.speller).expression()
        return None

    def _stood_in(self, side: str, named: bool, labels: list[re.Match[str]]) -> str:
        """The side with a stand-in for each name (of one word or several), which joins `labels`."""

        def replaced(found: re.Match[str]) -> str:
            word = found["word"]
            if not named and (
                self.speller.readings(word) or (word in FUNCTIONS and found["place"])
            ):
                inside = found[0][len(word) :]
                return word + NAME.sub(replaced, inside)
            labels.append(found)
            return f" {self._factors(word)} {_STAND_IN} "

        return re.sub(rf"{_STAND_IN}(?: +{_STAND_IN})+", _STAND_IN, NAME.sub(replaced, side))

    def _factors(self, word: str) -> str:
        """The EI of EIy."""
        letters = re.split("[_']", word)[0]
        if spelt(word).replace("_", "") == self._own[0].replace("_", ""):
            return ""
        for cut in reversed(range(1, len(letters))):
            head, rest = letters[:cut], spelt(letters[cut:])
            if not self.speller.readings(head):
                continue
            if len(head) > 1 and head.isupper():
                return head
            stiffness = head in "EIGJ" and not self._fits(head) and not self._is_own_letter(head)
            if rest in (_letter(rest), f"{_letter(rest)}max") and (
                self._is_own_letter(rest) or stiffness
            ):
                return head
        tail = letters[len(_letter(letters)) :]  # yEI
        return tail if len(tail) > 1 and tail.isupper() and self.speller.readings(tail) else ""

    def _changes(self, label: re.Match[str]) -> bool:
        """Whether it names something done to the quantity, as y' does to the deflection."""
        word, own = label["word"], self._own[0]
        varies = _letter(own) in ("y", "u", "theta", "M", "V") and "'" not in own
        if "'" in word and varies and self._is_own_letter(word):
            return True
        inside = label["place"] or ""  # f(y)
        holds_it = inside == _letter(own) and not self.speller.readings(inside)
        return word.lower() in _ARITHMETIC or (bool(inside) and holds_it)

    def _place(self, inside: str | None) -> list[str]:
        """A point's name, as in M(B), or a function's parameters say nothing that can be tested."""
        given = [part.rpartition("=")[2].strip() for part in clauses.split(inside or "", ",")]
        if any(len(part) > 1 and part in ORDINARY for part in given):
            raise InputError(f'the label holds a unit, "{inside}". Put it after the number.')
        if all(re.fullmatch(r"(?:[^\W\d]\w*)?", part) for part in given):
            known = all(map(self.speller.readings, filter(None, given))) and inside
            return given if known and len(given) == len(self._slots) else []
        return given

    @cached_property
    def peak(self) -> str | None:
        """For max_moment, the query for where it is."""
        found = self.solution.quantities().get(f"{self.name}_at")
        return found.name if found and not found.required else None

    @cached_property
    def _slots(self) -> list[int]:
        """Which of its arguments give a position."""
        if self.peak or not self.name:
            return [0] if self.peak else []
        kinds = self.solution.quantities()[self.name].arguments
        slots = [n for n, kind in enumerate(kinds) if not isinstance(kind, Argument)]
        return slots if slots and slots[0] <= len(self.arguments) else []

    def at(self, place: list[str]) -> str | None:
        """The same query at another place, or None if it has no such place."""
        if not place or len(place) != len(self._slots):
            return None
        arguments = dict(enumerate(self.arguments))
        for slot, written in zip(self._slots, place, strict=True):
            arguments[slot] = self._as_argument(written, arguments.get(slot, ""))
        name = self.name.removeprefix("max_") if self.peak else self.name
        return self._with(name, list(arguments.values()))

    def _as_argument(self, written: str, own: str) -> str:
        """The place as a query writes it. A bare number has the unit of the quantity's own."""
        if re.fullmatch(r"[\d.]+", written):
            unit = own.lstrip("0123456789. ")
            return f"{written} {unit}" if unit in ORDINARY and self.scope.has_units else written
        with suppress(InputError):
            entry = reading.read(written, self.solution, None)
            return written if entry.query.units or entry.query.found else text(entry.marked)
        return written

    def at_node(self, node: str) -> str | None:
        """The same query at another node, if the problem has one of that name."""
        nodes = [argument for argument in self.arguments if re.fullmatch("[A-Z]", argument)]
        if not node or nodes != self.arguments[:1] or not nodes:
            return None
        kinds = self.solution.quantities()[self.name].arguments
        with suppress(SymmechError):
            moved = self._with(self.name, [node, *self.arguments[1:]])
            return find(self.solution, moved).quantity if kinds[0] is Argument.WORD else None
        return None

    def _with(self, name: str, arguments: list[str]) -> str:
        call = rf"\b{self.name}\b" + (r" ?\((?:[^()]|\([^()]*\))*\)" if self.arguments else "")
        return re.sub(call, lambda _: f"{name}({', '.join(arguments)})", self.quantity)


def _letter(name: str) -> str:
    found = _LETTER.match(spelt(name))
    return found[0] if found else ""

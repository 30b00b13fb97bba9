"""A recursive-descent parser for typed expressions. Nothing is ever run as Python.

    sum     = term {("+" | "-") term}
    term    = run {("*" | "/") run}
    run     = ["-"] power {power | unit}        side by side: binds tighter than "/"
    power   = atom ["^" ["-"] power]
    atom    = number | name | name "(" ... ")" | "(" sum ")" | "<" sum ">" | "|" sum "|"

A numeric fraction set off by a space stands alone: 5/384 w l^4 is (5/384) w l^4.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sympy import Add, Expr, Mul, S, Symbol, pi

from symmech import limits
from symmech.errors import InputError, quoted, suggest
from symmech.notation import operations
from symmech.notation.lexer import Token, normalised, spelt, token_at
from symmech.notation.names import GREEK
from symmech.notation.units import ORDINARY, Unit, scan_unit

_CLOSERS = {"(": ")", "[": "]", "<": ">", "⟨": "⟩", "|": "|"}
_MIXED = re.compile(r" ([0-9]{1,4})/([0-9]{1,4})(?![0-9.^])")
#: A bar opens, even after a factor, if the next one can only close: |a|b||.
_INNER_BARS = re.compile(r"\| ?\w[^|]*(?<![-+*/^( ]) ?\| ?\|? ?(?:[*/^)=,]|$)")
_TIMES_TEN = re.compile(r"(?<=\d) ?x ?(?=10\^)")


class Vocabulary:
    """What names mean. This base reads every name as a positive symbol, and takes no units."""

    def symbol(self, name: str) -> Expr:
        return operations.X if name == "x" else Symbol(name, positive=True)

    def is_symbol(self, name: str) -> bool:
        """Whether the name is known to be a symbol, so that a bracket after it multiplies."""
        return False

    def is_unit(self, name: str) -> bool:
        return False

    def unit(self, unit: Unit) -> Expr:
        return unit.scale * unit.dimension.marks

    def is_quantity(self, name: str, called: bool) -> bool:
        return False

    def takes_arguments(self, name: str) -> bool:
        """Whether it does. If not, a bracket that stands apart from the quantity multiplies it."""
        return True

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        raise NotImplementedError

    def callables(self) -> list[str]:
        return list(operations.FUNCTIONS)


@dataclass(frozen=True)
class Inequality:
    lower: Expr
    upper: Expr
    strict: bool


def parse(text: str, vocabulary: Vocabulary | None = None) -> Expr:
    return Parser(text, vocabulary or Vocabulary()).expression()


def parse_inequalities(text: str, vocabulary: Vocabulary | None = None) -> list[Inequality]:
    """A chain such as 0 <= x < a."""
    return Parser(text, vocabulary or Vocabulary()).inequalities()


def parse_value(text: str) -> tuple[Expr, Unit | None]:
    """A number, and its unit if it has one. The number is in that unit."""
    vocabulary = _ValueVocabulary()
    parser = Parser(_TIMES_TEN.sub("*", normalised(text)), vocabulary)
    value = parser.expression()
    if len(vocabulary.units) > 1:
        raise InputError(
            f'{quoted(text)} has more than one unit. Write one number and its unit, as "2.5 m".'
        )
    return value, vocabulary.units[0] if vocabulary.units else None


class _ValueVocabulary(Vocabulary):
    def __init__(self) -> None:
        self.units: list[Unit] = []

    def symbol(self, name: str) -> Expr:
        if name in ORDINARY:
            return self.unit(Unit.named(name))
        raise InputError(
            'a value is a number with an optional unit, as "2.5 m", and cannot hold the symbol '
            f"{name}. "
            "To tie symbols together, use [let]."
        )

    def is_unit(self, name: str) -> bool:
        return name != "pi" and (name in ORDINARY or name not in operations.FUNCTIONS)

    def unit(self, unit: Unit) -> Expr:
        self.units.append(unit)
        return unit.scale**0  # asking for the scale refuses an unknown name


class Parser:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self.vocabulary = normalised(text), vocabulary
        self.token: Token = token_at(self.text, 0)
        self._open: list[str] = []
        self._depth = 0
        self.comparing = False

    def expression(self) -> Expr:
        if not self.text:
            raise InputError("it is empty. Give a number or an expression.")
        found = self.sum()
        self.expect("end")
        return operations.checked(found)

    def inequalities(self) -> list[Inequality]:
        found = self.chain()
        self.expect("end")
        return found

    def chain(self) -> list[Inequality]:
        self.comparing = True
        found, left = [], operations.checked(self.sum())
        while self.token.kind in ("<", "<=", ">", ">="):
            relation = self.advance().kind
            right = operations.checked(self.sum())
            lower, upper = (left, right) if relation[0] == "<" else (right, left)
            found.append(Inequality(lower, upper, len(relation) == 1))
            left = right
        if self.token.kind in ("=", "=="):
            raise self.error("this takes an inequality. To make two things equal, use [let]")
        if not found:
            raise self.error('it compares nothing. Write an inequality, as "a < l/2"')
        return found

    def error(self, reason: str) -> InputError:
        return InputError(f"cannot read {quoted(self.text)}: {reason}.")

    def advance(self, to: int | None = None) -> Token:
        token = self.token
        self.token = token_at(self.text, token.start + len(token.text) if to is None else to)
        return token

    def expect(self, kind: str) -> None:
        if self.token.kind == kind:
            self.advance()
        elif self.token.kind == ",":
            raise self.error(
                "a comma is ambiguous here. Write decimals with a point, and thousands plain"
            )
        elif self.token.kind == "end":
            raise self.error(f'a bracket is not closed. Add "{kind}"')
        else:
            raise self.error(
                f"{quoted(self.token.text)} is out of place. Remove it or complete the expression"
            )

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.error(f"it is nested more than {limits.NESTING} deep, the limit. Flatten it")
        yield
        self._depth -= 1

    def sum(self) -> Expr:
        terms = [self.term()]
        while self.token.kind in ("+", "-"):
            terms.append(self.term())
        return terms[0] if len(terms) == 1 else Add(*terms)

    def term(self) -> Expr:
        factors = [self.run()]
        while self.token.kind in ("*", "/"):
            if self.advance().kind == "*":
                factors.append(self.run())
                continue
            start, below = self.token.start, self.signed()
            if self.is_number(factors[-1]) and self.is_number(below) and self.token.spaced:
                factors[-1] = self.run(factors[-1] / below)
                continue
            # Nobody brackets a product unless it is the whole denominator, yet the rule reads on.
            written = self.text[start : self.token.start].strip()
            if below.is_Mul and written[0] + written[-1] == "()" and self._starts_atom():
                raise self.error(
                    f"it is not clear whether what follows /{written} is in the denominator. Put "
                    '"*" before it if not, or bracket the whole denominator'
                )
            factors.append(1 / self.run(below))
        return factors[0] if len(factors) == 1 else Mul(*factors)

    def run(self, first: Expr | None = None) -> Expr:
        factors = [self.signed() if first is None else first]
        while True:
            unit = self._unit() if self.is_number(factors[-1]) else None
            if unit is not None:
                factors.append(unit)
            elif self._starts_atom():
                if (
                    self.token.kind == "number"
                    and self.text[self.token.start - 1 - self.token.spaced] in "0123456789."
                    and factors[-1].is_Rational
                ):
                    raise self.error(
                        'two numbers stand side by side. Join them, or put "*" between'
                    )
                factors.append(self.power())
            else:
                return factors[0] if len(factors) == 1 else Mul(*factors)

    def is_number(self, expr: Expr) -> bool:
        return bool(expr.is_number)

    def _unit(self) -> Expr | None:
        if self.token.kind not in ("name", "°", "%"):
            return None
        found = scan_unit(self.text, self.token.start, self.vocabulary.is_unit)
        if found is None or (self.token.text == "min" and self.text[found[1] :].startswith("(")):
            return None
        self.advance(found[1])
        return self.vocabulary.unit(found[0])

    def _starts_atom(self) -> bool:
        kind = self.token.kind
        if kind == "|":
            nested = self._open.count("|") == 1 and _INNER_BARS.match(self.text, self.token.start)
            return self._open[-1:] != ["|"] or bool(nested)
        return kind in ("number", "name", "(", "[", "⟨", "√") or (
            kind == "<" and not self.comparing
        )

    def signed(self) -> Expr:
        negative = False
        while self.token.kind in ("+", "-"):
            negative ^= self.advance().kind == "-"
        return -self.power() if negative else self.power()

    def power(self) -> Expr:
        if self.token.kind in ("<", "⟨"):
            inside = self.enclosed()
            return operations.macaulay(inside, self.exponent())
        base = self.atom()
        return operations.power(base, self.exponent()) if self.token.kind == "^" else base

    def exponent(self) -> Expr:
        if self.token.kind != "^":
            return S.One
        self.advance()
        with self.deeper():
            return self.signed()

    def enclosed(self) -> Expr:
        with self.deeper():
            self._open.append(self.advance().kind)
            inside = self.sum()
            self.expect(_CLOSERS[self._open.pop()])
        return inside

    def atom(self) -> Expr:
        kind = self.token.kind
        if kind == "number":
            return self.number()
        if kind == "name":
            return self.name(spelt(self.advance().text))
        if kind in ("(", "["):
            return self.enclosed()
        if kind == "|":
            return operations.call("abs", [self.enclosed()])
        if kind == "√":
            self.advance()
            with self.deeper():
                return operations.call("sqrt", [self.atom()])
        where = "at the end" if kind == "end" else f"before {quoted(self.token.text)}"
        raise self.error(f"a number or a name is missing {where}")

    def number(self) -> Expr:
        token = self.token
        value = operations.number(token.text)
        raised = self.text[: token.start].rstrip(" -").endswith(("^", "/"))
        mixed = _MIXED.match(self.text, token.start + len(token.text))
        if mixed and token.text.isdigit() and not raised and int(mixed[1]) < int(mixed[2]):
            self.advance(mixed.end())
            return value + S(int(mixed[1])) / int(mixed[2])
        self.advance()
        return value

    def name(self, name: str) -> Expr:
        vocabulary, called = self.vocabulary, self.token.kind == "("
        if name == "pi":
            return pi
        if vocabulary.is_quantity(name, called):
            called = called and (vocabulary.takes_arguments(name) or not self.token.spaced)
            return vocabulary.quantity(name, self._raw_arguments() if called else [])
        if name in operations.FUNCTIONS and not vocabulary.is_symbol(name):
            return self.function(name)
        looks_called = called and not self.token.spaced and len(name) > 2 and name[:3].islower()
        if (
            looks_called
            and not vocabulary.is_symbol(name)
            and name.split("_")[0] not in GREEK
            and name[:3].isalpha()
        ):
            raise self.error(
                f"{name}() is not known. {suggest(name, vocabulary.callables())} "
                f'If {name} is a symbol, put "*" after it'
            )
        return vocabulary.symbol(name)

    def function(self, name: str) -> Expr:
        exponent = self.exponent()
        if self.token.kind != "(" or not exponent.is_positive:
            raise self.error(f"{name} is a function. Put its argument in brackets, as {name}(x/l)")
        return operations.power(self.call(name), exponent)

    def call(self, name: str) -> Expr:
        return operations.call(name, self.arguments())

    def arguments(self) -> list[Expr]:
        with self.deeper():
            self._open.append(self.advance().kind)
            arguments = [self.sum()]
            while self.token.kind == ",":
                self.advance()
                arguments.append(self.sum())
            self.expect(_CLOSERS[self._open.pop()])
        return arguments

    def _raw_arguments(self) -> list[str]:
        """A quantity reads its own arguments, since some are words: displacement(B, y)."""
        arguments, depth, start = [], 0, self.token.start + 1
        for position in range(self.token.start, len(self.text)):
            character = self.text[position]
            depth += (character in "([") - (character in ")]")
            if depth > limits.NESTING // 2:
                raise self.error(
                    f"it is nested more than {limits.NESTING // 2} deep in a quantity. Flatten it"
                )
            if depth == 0 or (depth == 1 and character == ","):
                arguments.append(self.text[start:position].strip())
                start = position + 1
            if depth == 0:
                self.advance(start)
                return [] if arguments == [""] else arguments
        raise self.error('a bracket is not closed. Add ")"')

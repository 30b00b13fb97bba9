"""Everything that one claim asserts: each side of a chain, each case, and each place it names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from sympy import S

from symmech.checking import where
from symmech.checking.comparison import Assertion
from symmech.checking.labels import NAME, Label, Subject
from symmech.core.analysis import Analysis
from symmech.core.requests import Claim
from symmech.errors import InputError, located, quoted
from symmech.notation import clauses
from symmech.notation import dimensions as dim
from symmech.notation.entries import plain_text

_MOST = 64
_WORD = r"[^\W\d][\w']*"
#: Ways to write a label, and the one that is read.
_LABELS: tuple[tuple[str, Any], ...] = (
    (r"^[^\W\d][\w. ]*(?= ?[=(])", lambda words: re.sub(r"(?<=\D)\.", " ", words[0])),  # B.M.
    (rf"^({_WORD}),(?!x ?=)(?=\w+ ?=)", r"\1_"),  # σ_x,max
    (rf"^({_WORD})\^\(?(?:max|min|[-+*])\)?(?= ?=)", r"\1"),
    (rf"^\(({_WORD})\)_?(?=\(\w+ ?=)", r"\1"),  # (y)_{x = l}
    (r"^([^=|]+)\|_?\((\w+ ?=[^=]+)\)(?= ?=)", r"\1(\2)"),
    (r"^([^=|]+)\|_?(\w+ ?=[^=]+?)(?= ?=)", r"\1(\2)"),  # y|x=l
    (r"^([^\W\d][\w' ]*) at (x ?=[^=:,]+?|(?!x\b)[\w/]+)(?= ?[=:])", r"\1(\2)"),
    (r"^([^\W\d][\w' ]*)\( ?at ", r"\1("),
    (r"^([^\W\d][\w' ]*)\(([^<>()]*(?:<[^>()]*|>[^<()]*))\) ?=", r"\2: \1 ="),  # M(x < a)
)
_IN_WORDS = re.compile(r",? ?(?:\( ?|\b)at ([a-z-]{3,}(?: [a-z-]{2,})*)(?: ?\))?(?= ?([=:])|$)")
#: As shares of the length.
_PLACES = {"(?:centre|center|middle|mid-? ?span)": S.Half, "left end": S.Zero, "right end": S.One}


@dataclass(frozen=True)
class Subclaim:
    claim: Assertion
    side: Any  # of the chain, with all its cases
    context: str = ""  # tells it from the other parts
    remark: str = ""  # on what could not be checked
    is_case: bool = False  # a case may lie outside `where`
    orders: tuple[str, ...] = ()  # taken for what the problem leaves open
    excuse: Assertion | None = None  # it is enough that this holds instead


def parts(solution: Analysis, claim: Claim) -> list[Subclaim]:
    subject = Subject(solution, claim.quantity)
    with located("printed"):
        printed, remark = claim.printed, ""
        if isinstance(printed, str):
            printed, remark = _without_words(plain_text(printed), solution)
        sides, labels, conditions = _statement(printed, subject)
    with located("where"):
        options = where.alternatives((claim.where, *conditions))
    found: list[Subclaim] = []
    with located("printed"):
        for side, option in product(sides, options):
            whole = Subclaim(
                Assertion(claim.quantity, side, option, claim.tolerance), side, remark=remark
            )
            context = [f"the side {side}"] if len(sides) > 1 else []
            context += [where.words(option)] if len(options) > 1 else []
            found += _cases(whole, context)
            found += _places(whole, labels, subject) if side is sides[-1] else ()
    if len(found) > _MOST:
        raise InputError(f"it asserts more than {_MOST} things at once. Make several claims.")
    return found


def _without_words(text: str, solution: Analysis) -> tuple[str, str]:
    """The text with a position for "at midspan", and a remark on any place left unread."""
    found, span = _IN_WORDS.search(text), solution.span()
    if not found:
        return text, ""
    before, after = text[: found.start()], text[found.end() :]
    for words, share in _PLACES.items():
        if span and re.fullmatch(f"(?:the )?{words}", found[1]):
            place = f"{span[1]} = {solution.scope.typed(span[2] * share, dim.LENGTH)}"
            return f"{before}({place}){after}" if found[2] else f"{before} at {place}", ""
    return before + after, f'The words "at {found[1]}" were not checked.'


def _statement(printed: Any, subject: Subject) -> tuple[list[Any], list[Label], list[str]]:
    """Its formulas, its labels, and any conditions that are printed with it."""
    if not isinstance(printed, str):
        return [printed], [], []
    text = printed
    for pattern, plain in _LABELS:
        text = re.sub(pattern, plain, text)
    text, conditions = clauses.without_condition(clauses.as_cases(text))
    sides = [side for side in clauses.split(text, f"{clauses.EQUALS}|:") if side] or [""]
    if subject.quantity.endswith("equation") and len(sides) == 2:  # tan u = u
        left, right = sides
        if subject.is_formula(left):
            return [left if right == "0" else f"{left} - ({right})"], [], conditions
    labels = [subject.label(side, first=not n) for n, side in enumerate(sides[:-1])]
    ends_in_name = None in labels and NAME.fullmatch(sides[-1])
    labels.append(subject.label(sides[-1], first=False) if ends_in_name else None)
    formulas = [side for side, label in zip(sides, labels, strict=True) if label is None]
    return formulas, [label for label in labels if label is not None], conditions


def _cases(whole: Subclaim, context: list[str]) -> Iterator[Subclaim]:
    side = whole.side
    for formula, condition in clauses.cases(side) if isinstance(side, str) else [(side, "")]:
        words = [*context, f"the case {condition}"] if condition else context
        for option in where.alternatives((*whole.claim.where, condition)):
            claim = replace(whole.claim, printed=formula, where=option)
            yield replace(whole, claim=claim, context=", ".join(words), is_case=bool(condition))


def _places(whole: Subclaim, labels: list[Label], subject: Subject) -> Iterator[Subclaim]:
    """What y(0) = ... or "at x = 0" adds to the claim: that it is right there too."""
    claim, coordinates = whole.claim, subject.scope.symbols.coordinates
    placed = [label for label in labels if not (subject.peak and {*label.place} & {*coordinates})]
    for name, place in where.places(claim.where, subject.solution):
        if not re.search(rf"\b{name}\b", claim.quantity) and subject.at([place]):
            placed.append(Label([place]))
    for label in placed:
        moved = subject.at(label.place) or subject.at_node(label.node)
        words = ", ".join(label.place) or label.node
        if label.place and not moved:
            raise InputError(
                f"its label names the place {quoted(words)}, and the quantity has none. Put the "
                "place in `quantity` or `where`."
            )
        if moved and subject.peak:  # where peaks are equal, any of them will do
            tie = replace(claim, quantity=f"abs({moved})", printed=f"abs({claim.quantity})")
            peak = replace(claim, quantity=subject.peak, printed=words, tolerance=_share(claim))
            yield Subclaim(peak, words, f"the place of the peak, {subject.peak}", excuse=tie)
        elif moved and moved.split() != claim.quantity.split():
            moved = f"-({moved})" if label.negated else moved
            there = replace(whole, claim=replace(claim, quantity=moved))
            yield from _cases(there, [f"{moved}, which it also names"])


def _share(claim: Assertion) -> Any:
    """A tolerance with a unit is for the quantity, and does not fit a position."""
    return None if re.search("[a-df-zA-Z]", str(claim.tolerance)) else claim.tolerance

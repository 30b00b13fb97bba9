"""Cuts a statement in the plain notation into its sides, its cases and its conditions."""

from __future__ import annotations

import re
from itertools import accumulate, product

from symmech import limits
from symmech.errors import InputError, quoted

EQUALS = r"(?<![<>=!])==?"
OTHERWISE = ("True", "otherwise", "else", "elsewhere")
_KEYWORD = r"(?:(?:valid |only )?(?:for|at|if|when|where)\b|@)"
_MOST = 64  # alternatives in one condition


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character."""
    depths = list(accumulate((c in "([") - (c in ")]") for c in text))
    if max(depths, default=0) > limits.NESTING:
        raise InputError(f"it is nested more than {limits.NESTING} deep, the limit. Flatten it.")
    return depths


def outside(text: str, pattern: str) -> list[re.Match[str]]:
    """The matches that stand in no bracket."""
    before = [0, *_depths(text)]
    return [found for found in re.finditer(pattern, text) if not before[found.start()]]


def split(text: str, pattern: str) -> list[str]:
    cuts = [0, *(end for found in outside(text, pattern) for end in found.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def bracketed(text: str, start: int) -> str:
    """What the bracket that opens at `start` holds."""
    depths = _depths(text[start:])
    if 0 not in depths:
        raise InputError(f'cannot read {quoted(text)}: a bracket is not closed. Add ")".')
    return text[start + 1 : start + depths.index(0)]


def unwrapped(text: str) -> str:
    """The text without one pair of brackets round the whole."""
    whole = text.startswith(("(", "[")) and len(bracketed(text, 0)) == len(text) - 2
    return text[1:-1].strip() if whole else text


def compares(text: str) -> bool:
    """Whether it is a condition. A < that a > closes is a Macaulay bracket."""
    for clause in split(text, r"[,;&]|\b(?:and|or)\b"):
        marks = {found[0] for found in outside(clause, "[<>=]")}
        if "=" in marks or len(marks) == 1 or re.match(r"(?i:and|or)\(", clause):
            return True
        if unwrapped(clause) != clause and compares(unwrapped(clause)):
            return True
    return False


def alternatives(text: str) -> list[list[str]]:
    """A condition as alternatives, each a list of comparisons that hold together."""
    text = re.sub(rf"^(?i:{_KEYWORD})[ ,:]*", "", text.strip())
    if called := re.match(r"(?i:and|or)(?=\()", text):  # as a spreadsheet has them
        parts = split(unwrapped(text[called.end() :]), ",")
        text = f" {called[0].lower()} ".join(f"({part})" for part in parts)
    if len(parts := split(text, r"[,;](?! ?or\b)(?: ?and\b)?")) > 1:
        return _together(parts)
    if len(parts := split(text, r",? ?\bor\b| \|\| |(?<=\)) ?\|\|? ?(?=\()")) > 1:
        return [option for part in parts for option in alternatives(part)]
    if len(parts := split(text, r"\band\b|&&?")) > 1:
        return _together(parts)
    if unwrapped(text) != text:
        return alternatives(unwrapped(text))
    if "!=" in text:
        return [[text.replace("!=", relation)] for relation in "<>"]
    return [[text]]


def _together(parts: list[str]) -> list[list[str]]:
    """x = 0 and x = l names two places, as does x = 0, l."""
    places = [re.fullmatch(r"(?:at )?(\w+) ?==? ?([^<>=]+)", part) for part in parts]
    if places[0] and all(
        place[1] == places[0][1] if place else not re.search("[<>=]", part)
        for place, part in zip(places, parts, strict=True)
    ):
        ends = (place[2] if place else part for place, part in zip(places, parts, strict=True))
        return [[f"{places[0][1]} = {end}"] for end in ends]
    found: list[list[str]] = [[]]
    for part in parts:
        found = [[*one, *other] for one, other in product(found, alternatives(part))]
        if len(found) > _MOST:
            raise InputError(f"it has more than {_MOST} alternatives. Make several claims.")
    return found


def without_condition(text: str) -> tuple[str, list[str]]:
    """A statement, and the places or ranges that stand before or after it."""
    leading = re.fullmatch(rf"(?i:{_KEYWORD}) ([^:]+):(.+)|([^:]*[<>][^:]*):(.+)", text)
    leading = leading or re.fullmatch(rf"(?i:{_KEYWORD}) ([^,]+),(.+)", text)
    if leading:
        condition, rest = filter(None, leading.groups())
        if compares(condition):
            statement, others = without_condition(rest.strip())
            return statement, [condition, *others]
    for found in outside(text, rf"[,;]| (?={_KEYWORD})| (?=[(\[])"):
        head, tail = text[: found.start()].rstrip(), text[found.end() :].lstrip(" ,")
        condition = unwrapped(tail)
        if found[0] == " " and tail[:1] in "([" and condition == tail:
            continue
        if head and head[-1] not in "=+-*/" and compares(condition):
            return head, [condition]
    return text, []


def as_cases(text: str) -> str:
    """A list such as  V = F for x < a; V = 0 for x > a."""
    for separator in ";,":
        pieces = [without_condition(piece) for piece in split(text, separator)]
        if len(pieces) > 1 and all(conditions for _, conditions in pieces):
            sides = [statement.rpartition("=") for statement, _ in pieces]
            label = sides[0][0].strip()
            if all(side[0].strip() in (label, "") for side in sides):
                pairs = zip(sides, pieces, strict=True)
                rows = (f"({side[2].strip()}, {', '.join(piece[1])})" for side, piece in pairs)
                return f"{label} = cases({', '.join(rows)})"
    return text


def as_piecewise(text: str) -> str:
    """Python's `a if c else b`."""
    found = outside(text, r" if (?=.* else )")
    if not found:
        return text
    start = max((sign.end() for sign in outside(text[: found[0].start()], EQUALS)), default=0)
    pairs = (", ".join(split(option, " if ")) for option in split(text[start:], " else "))
    return f"{text[:start]} Piecewise(({'), ('.join(pairs)}, True))".strip()


def _rows(inside: str) -> list[tuple[str, str]]:
    """Each value of cases(...) or Piecewise(...), with its condition; "" stands for otherwise."""
    found = []
    for row in split(inside, ","):
        value, *conditions = split(unwrapped(row), ",")
        condition = ", ".join(conditions)
        if not value or not condition:
            raise InputError(f"the case {quoted(row)} needs a value and a condition. Give both.")
        found.append((value, "" if condition in OTHERWISE else condition))
    return found


def _is_ladder(conditions: list[str]) -> bool:
    """As in "if y < 1, if y < 2, otherwise": upper bounds on one thing, which nest by design."""
    *bounded, last = conditions or [""]
    subjects = {condition.partition("<")[0].strip() for condition in bounded}
    return not last and len(subjects) == 1 and all(c.count("<") == 1 for c in bounded)


def cases(text: str) -> list[tuple[str, str]]:
    """Each formula that an entry asserts, and its condition.

    Printed cases must all hold where they overlap. In code or a ladder, the first that applies is
    taken.
    """
    block = re.search(r"\b(cases)\(", text) or re.search(r"\b(Piecewise)\(", text)
    if not block:
        return [(text, "")]
    inside = bracketed(text, block.end() - 1)
    before, after = text[: block.start()], text[block.end() + len(inside) + 1 :]
    rows, found = list(_rows(inside)), []
    in_order = block[1] == "Piecewise" or _is_ladder([condition for _, condition in rows])
    for value, condition in rows:
        if in_order or not condition:
            found.append((text, condition))
        else:
            chosen = f"{before}({value}){after}" if before or after else value
            found += [(f, f"{condition}, {c}" if c else condition) for f, c in cases(chosen)]
        if len(found) > _MOST:
            raise InputError(f"it has more than {_MOST} cases. Make several claims.")
    return found

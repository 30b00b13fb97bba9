"""TOML files to problems."""

from __future__ import annotations

import re
import tomllib
import warnings
from decimal import Decimal
from importlib import import_module
from os import PathLike
from typing import Any

from symmech import limits
from symmech.algebra.precision import exclusive
from symmech.core.problem import Problem
from symmech.core.tables import build, plain_word
from symmech.errors import InputError, located, quoted, suggest
from symmech.files import library
from symmech.files.decoding import read_text
from symmech.kinds import KINDS

#: What another code page, or UTF-8 with a stray byte, looks like when read as Windows-1252.
_GARBLED = re.compile("[\xa1-\xff]{4,}|[ÂÃ][\xa1-\xbf]")


def load(source: str | PathLike[str]) -> Problem:
    """The problem in a TOML file, or the bundled derivation of that name.

    >>> import symmech as sm
    >>> sm.load("simple-uniform").solve().max_moment
    l**2*w/8
    """
    path = library.locate(source)
    with located(str(source)):
        return from_table(read_table(read_text(path)))


def loads(text: str) -> Problem:
    """The problem that this TOML text describes.

    >>> import symmech as sm
    >>> beam = sm.loads('''
    ... kind = "beam"
    ... length = "l"
    ... supports = [{ type = "fixed", at = 0 }]
    ... loads = [{ type = "force", at = "l", down = "F" }]
    ... ''')
    >>> beam.solve().reaction_moment(0)
    F*l
    """
    return from_table(read_table(text.lstrip("\ufeff")))


@exclusive
def from_table(table: dict[str, Any]) -> Problem:
    if "kind" not in table:
        raise InputError(
            'the key "kind" is missing. Start the file with a line such as  kind = "beam"  (one '
            f"of: {', '.join(KINDS)})."
        )
    kind = plain_word(table["kind"])
    if kind not in KINDS:
        raise InputError(f"kind: unknown kind {quoted(table['kind'])}. {suggest(kind, KINDS)}")
    module, name = KINDS[kind]
    cls: type[Problem] = getattr(import_module(f"symmech.{module}"), name)
    for section in ("let", "values"):
        inner = table.get(section)
        for key in ("find", "assume", "real", "title", "supports", "loads", "length"):
            if isinstance(inner, dict) and key in inner and (key != "length" or key not in table):
                raise InputError(
                    f"{section}.{key}: this line stands below [{section}], so TOML puts it in that "
                    "table. Move it above the first [heading]."
                )
    return build(cls, {key: value for key, value in table.items() if key != "kind"})


def read_table(text: str) -> dict[str, Any]:
    fenced = re.fullmatch(r"\s*```\w*\n(.*)\n```\s*", text, re.DOTALL)  # pasted from a manual
    text = re.sub("[\u00a0\u2007\u202f]", " ", f"\n{fenced[1]}" if fenced else text)
    if garbled := _GARBLED.search(text):
        line = text.count("\n", 0, garbled.start()) + 1
        warnings.warn(
            f"line {line} was read as {quoted(garbled[0])}. If that is wrong, save the file as "
            "UTF-8.",
            stacklevel=2,
        )
    try:
        # Decimal keeps every digit as typed, trailing zeros too.
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise InputError(
            f"its brackets are nested more than {limits.NESTING} deep, the limit. Flatten them."
        ) from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"it is not valid TOML: {error}.{_advice(text, str(error))}") from None
    except (ValueError, ArithmeticError):
        raise InputError(
            f"a number has more than {limits.DIGITS} digits, the limit. Use a smaller one."
        ) from None


def _advice(text: str, message: str) -> str:
    found = re.search(r"line (\d+)", message)
    if not found:
        return " Close every bracket and quotation mark."
    line = text.split("\n")[int(found[1]) - 1]
    if re.search("[“”‘’„]", line):
        advice = 'Replace the curly quotation marks with straight ones (").'
    elif re.search("[\u200b\ufeff\u3000]", line):
        advice = "It holds an invisible or wide space; retype the line."
    elif "\\" in line:
        advice = "Put text with backslashes in single quotes, as '\\frac{a}{b}'."
    elif re.search(r"= *-?\d+,\d", line):
        advice = "Write decimals with a point."
    elif "overwrite" in message or "twice" in message:
        advice = "Give each key once."
    else:
        advice = 'Put symbols and units in quotes, as "l/2" or "2 m", and commas between entries.'
    return f" The line reads {quoted(line.strip())}. {advice}"

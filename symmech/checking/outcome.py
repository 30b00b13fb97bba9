"""The outcome of checking one claim."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from symmech.algebra.precision import lazy
from symmech.core.requests import Claim
from symmech.notation.mathml import mathml

_COLUMN = 27.0  # em


@dataclass(frozen=True)
class Display:
    """One expression, as the reports show it. Most runs never need its LaTeX."""

    text: str
    #: Gives the LaTeX in lines no wider than so many em.
    broken: Callable[[float], Sequence[str]]

    @lazy
    def latex(self) -> str:
        return " ".join(self.broken(math.inf))

    @lazy
    def lines(self) -> Sequence[str]:
        """Broken to fit a report's column."""
        return self.broken(_COLUMN)

    def __reduce__(self) -> tuple[Any, ...]:
        """Typeset first, since not every expression can be sent to another process."""
        return typeset, (self.text, self.latex, self.lines)


def typeset(text: str, latex: str, lines: Sequence[str] = ()) -> Display:
    return Display(text, lambda room: lines if lines and room < math.inf else [latex])


@dataclass(frozen=True)
class Typeset:
    read_as: Display
    derived: Display
    counterexample: str | None
    conditions: str  # in LaTeX


@dataclass(frozen=True, repr=False)
class Check:
    """What `Solution.check` found. It is true if the claim has `passed`.

    >>> import symmech as sm
    >>> check = sm.load("simple-uniform").solve().check("max_moment", "w l^3/8")
    >>> check.verdict, check.derived, check.corrected
    ('differs', 'l**2*w/8', 'w l^2/8')
    >>> check.counterexample["printed"] == check.counterexample["derived"]
    False
    """

    source: str | None
    quantity: str
    printed: str
    #: The entry as it was understood: in SymPy's syntax, or a number and its unit.
    read_as: str
    #: "proved", "agrees" (to rounding, or numerically), "differs" or "undecided".
    verdict: str
    #: The right formula or value, written as `read_as` is.
    derived: str
    #: The likely slip, the size of the gap, and any conditions, as sentences.
    diagnosis: str | None
    #: The symbols' values ("at"), and "printed", "derived" and "difference" there.
    counterexample: Mapping[str, Any] | None
    #: The entry after the edit that the diagnosis names. It has been checked too.
    corrected: str | None
    where: str | None
    expect: str | None
    _typeset: Typeset = field(compare=False)
    #: Inequalities that the derived result needs. The verdict is for where they hold.
    conditions: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether it is proved or agrees; or, if a verdict was expected, has that one.

        >>> import symmech as sm
        >>> sm.load("simple-uniform").solve().check("max_moment", "0.125 w l^2").passed
        True
        """
        if self.expect in (None, "agrees"):
            return self.verdict in ("proved", "agrees")
        return self.verdict == self.expect

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        shown = self._typeset
        lines = [f"{self.verdict}: {self.quantity} = {shown.read_as.text}"]
        if self.verdict != "proved":
            lines.append(f"  derived: {shown.derived.text}")
        lines += [f"  {line}" for line in (self.diagnosis, shown.counterexample) if line]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"Check({self})"

    def _repr_latex_(self) -> str:
        relation = {"proved": "=", "agrees": r"\approx", "differs": r"\ne"}.get(self.verdict)
        sides = self._typeset.read_as.latex, self._typeset.derived.latex
        between = relation or r"\overset{?}{=}"
        stated = rf"{sides[0]} {between} {sides[1]}"
        if self.conditions:
            stated += rf" \quad \text{{provided that }} {self._typeset.conditions}"
        return rf"$\displaystyle \text{{{self.verdict}:}} \quad {stated}$"

    def _repr_html_(self) -> str:
        shown = self._typeset
        where = f", for {self.where}" if self.where else ""
        rows = [("Read as", mathml(rf"\displaystyle {shown.read_as.latex}", "inline"))]
        if self.verdict != "proved":
            rows.append(("Derived", mathml(rf"\displaystyle {shown.derived.latex}", "inline")))
        words = ("Diagnosis", self.diagnosis), ("Counterexample", shown.counterexample)
        rows += [(name, escape(text)) for name, text in words if text]
        left = 'style="text-align:left"'
        body = "".join(
            f"<tr><th {left}>{name}</th><td {left}>{cell}</td></tr>" for name, cell in rows
        )
        head = f"<strong>{self.verdict}</strong>: <code>{escape(self.quantity + where)}</code>"
        return f"<div><p>{head}</p><table>{body}</table></div>"


def typeset_of(check: Check) -> Typeset:
    """What the reports show of a check, beyond its public members."""
    return check._typeset  # noqa: SLF001


@dataclass(frozen=True)
class CheckedClaim:
    """One line of a report: a claim with its check, or with the error that kept it from one."""

    file: str
    place: str
    problem: str
    claim: Claim | None  # None if the whole file could not be read
    check: Check | None = None
    error: str | None = None

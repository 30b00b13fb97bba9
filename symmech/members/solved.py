"""What the engine builds. The answers, the working and the residuals all read these objects."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Expr

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.algebra.linear import Form
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.sweep import Condition
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Scope
from symmech.members.curve import Curve, bracket_form
from symmech.members.model import MemberModel, switched

Names = Mapping[Hashable, Expr]


@dataclass
class Solved:
    """The unknowns are the restraints, the hinges, and each movement (its value at x = 0)."""

    model: MemberModel
    #: The load, each state and each state's derivative (as "y'"), in the unknowns.
    series: Mapping[str, Series]
    statics: Sequence[Condition]
    conditions: Sequence[Condition]  # the others
    values: Mapping[Hashable, Frac]
    #: The working multiplies the movements by this: EI, if it is uniform.
    scale: Frac
    #: Reactions that statics removed before the movements were integrated, if it came first.
    removed: Mapping[Hashable, Form] | None = field(default=None, kw_only=True)

    def solved(self, name: str) -> Series:
        return self.series[name].substituted({key: {None: v} for key, v in self.values.items()})

    def curve(self, name: str, scope: Scope, names: Callable[[], Names]) -> Curve:
        return Curve(self.solved(name), scope, name, self.model.theory.noun)

    def at(self, name: str, station: Station) -> Form:
        """A state just to the right of a station, in the unknowns."""
        return self.series[name].value(station)

    def beyond(self, name: str) -> Frac:
        """What is left of an effort past the far end."""
        return self.resolved(self.at(name, self.model.line.end))

    def resolved(self, form: Form) -> Frac:
        parts = (c if key is None else c * self.values[key] for key, c in form.items())
        return sum(parts, self.model.line.field.zero)

    def shown(self, name: str, scale: Frac, tidy: Tidier, names: Names) -> Expr:
        return bracket_form(self.series[name].scaled(scale), tidy, names)

    def written(self, value: Frac, tidy: Tidier) -> Expr:
        """For the working, with a bracket for each order that is still open."""
        return self.opened(tidy(value))

    def closed(self, value: Frac, tidy: Tidier) -> Expr:
        """For an answer, in the problem's own symbols."""
        return tidy(self.model.line.settled(value))

    def meaning(self, value: Frac) -> Expr:
        return self.opened(value.expr)

    def opened(self, expr: Expr) -> Expr:
        flags = self.model.line.open_steps.items()
        return expr.xreplace({flag: build.bracket(p.expr, q.expr, 0) for flag, (p, q) in flags})


def load_series(model: MemberModel) -> Series:
    """The spread loads, and each point load and unknown reaction as an impulse or a doublet."""
    line, field = model.line, model.line.field
    terms = []
    for restraint in model.restraints:
        sign, power = model.theory.impulse(restraint.pair)
        terms.append(Term(restraint, line[restraint.at], power, field.one * sign))
    for load in model.point_loads:
        sign, power = model.theory.impulse(load.pair)
        terms.append(Term(None, line[load.at], power, field(load.value) * sign))
    return Series(line, terms) + switched(line, model.spread_loads)

"""A calculation as a designer writes it: each quantity named, and defined by the earlier ones.

    P, A = sheet.given("P F", load, dim.FORCE), sheet.given("A", area, dim.AREA)
    direct = sheet.under("Direct stress", "The load spreads evenly over the section.")
    sigma = direct.define("sigma", P / A, dim.STRESS)
    return sheet.answer(sigma)

That one line gives the value, the equation that is shown, and what verification puts the value
back into. An answer's working is every line that it rests on, and no other.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from sympy import Expr, Float, S, Symbol, pi

from symmech.algebra.build import renamed
from symmech.algebra.computed import Computed
from symmech.algebra.precision import Real, mp
from symmech.algebra.tidy import gathered
from symmech.core.formula import PI, Formula, Operand, greatest, written
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.solving import root_of
from symmech.core.steps import Detail, Equation, Role, Sentence, Step, Table, equation, step
from symmech.notation.dimensions import NUMBER, Dimension
from symmech.notation.display import Measure, Shown
from symmech.notation.text import text
from symmech.numeric import precise

_LONGEST_BESIDE = 14  # operations in a closed form that is worth showing beside its formula
_LONGEST_TIDIED = 60


class Line(Formula):
    """A named quantity. In a later formula it is its label, unless it is 0 or a pure 1."""

    def __init__(
        self, label: Expr, value: Expr, dimension: Dimension | None, heading: Heading | None
    ) -> None:
        is_plain = value == 0 or (value == 1 and dimension in (None, NUMBER))
        super().__init__(value if is_plain else label)
        self.label, self.dimension, self.heading = label, dimension, heading
        #: In the problem's own symbols.
        self.value = value
        #: What is shown for it, last of all its own equation.
        self.equations: list[Equation] = []
        self.rests_on: list[Line] = []
        #: For a line that was solved for: the two sides of its law.
        self.law: tuple[Expr, Expr] | None = None

    def after(self, *lines: Line) -> Line:
        """Itself, shown with the working of lines that its formula does not name."""
        self.rests_on += lines
        return self


@dataclass(eq=False)
class Heading:
    """A step's title and reason. The step is shown only if an answer needs one of its lines."""

    sheet: Worksheet
    title: str
    reason: Sentence | str
    detail: Detail = Detail.MAIN
    #: Working that is not on the sheet, and comes first.
    before: Callable[[], Iterable[Step]] = field(default=tuple)
    table: Table | None = None
    whole: bool = False  # an answer that needs one of its lines shows them all

    def define(
        self,
        names: str,
        formula: Operand,
        dimension: Dimension | None,
        *,
        quoted: bool = False,
        note: Sentence | str = (),
    ) -> Line:
        """Labelled by the first free one of the names. `quoted` marks an empirical law."""
        return self.sheet.line(names, written(formula), dimension, self, quoted=quoted, note=note)

    def record(
        self,
        names: str,
        value: Expr,
        dimension: Dimension | None,
        formula: Operand | None = None,
        note: Sentence | str = (),
    ) -> Line:
        """A value that was worked out off the sheet. Verification holds it to its `formula`."""
        sheet, shown = self.sheet, value if formula is None else written(formula)
        line = sheet.shown_elsewhere(names, value, dimension)
        if line.heading is None:
            line.heading = self
            line.rests_on = [] if formula is None else sheet.named_in(shown)
            first, *more = [shown, value] if value == 0 else sheet.sides(shown, line)
            if more == [value] and Formula(shown).expr == Formula(value).expr:
                more = []
            if len(sides := dict.fromkeys([line.label, first, *more])) > 1:
                line.equations.append(equation(*sides, note=note, once=True))
        return line

    def state(self, *sides: Operand, role: Role = Role.CLAIMED) -> Line:
        """An equation that gives no quantity its value, such as a condition or a field."""
        sheet, shown = self.sheet, tuple(dict.fromkeys(map(written, sides)))
        key = Symbol(f"{self.title}: {shown}")
        if key not in sheet.lines:
            line = sheet.lines[key] = Line(key, key, None, self)
            line.rests_on = sheet.named_in(*shown)
            if len(shown) > 1:
                line.equations.append(equation(*shown, role=role, once=True))
        return sheet.lines[key]

    def name(self, names: str, formula: Operand, dimension: Dimension | None) -> Line:
        """As `define`, but a lone label gets a line of its own too, as in K_f = K_t."""
        label = self.sheet.free_label(names)
        return self.sheet.line(names, written(formula), dimension, self, label=label)

    def solve(
        self,
        names: str,
        law: Callable[[Formula], tuple[Operand, Operand]],
        dimension: Dimension | None,
        *,
        between: tuple[Operand, Operand] | None = None,
        root: Operand | None = None,
        quoted: bool = False,
    ) -> Line:
        """The unknown that makes the law's two sides equal; see `symmech.core.solving`.

        Give the `root` where only the topic can tell which one counts. Verification puts it back.
        """
        sheet = self.sheet
        unknown = sheet.free_label(names)
        left, right = map(written, law(Formula(unknown)))
        ends = between and (sheet.value(between[0]), sheet.value(between[1]))
        if root is None:
            gap = Formula(left).expr - Formula(right).expr
            root = root_of(gap, unknown, sheet.value, ends, sheet.sign)
        line = sheet.line(unknown.name, written(root), dimension, self, label=unknown)
        line.law = left, right
        line.rests_on += [other for other in sheet.named_in(left, right) if other is not line]
        role = Role.QUOTED if quoted else Role.CLAIMED
        line.equations.insert(0, equation(left, right, role=role, once=True))
        return line


class Worksheet:
    def __init__(self, scope: Scope, form: Callable[[Expr], Expr] = S) -> None:
        """`form` rewrites each line's value, for a topic whose books arrange it their own way."""
        self.scope, self.form = scope, form
        self.meanings: dict[Any, Any] = {PI: pi}
        self.lines: dict[Expr, Line] = {}  # by label, in the order written
        self._written: dict[tuple[str, Expr], Line] = {}
        self._headings: dict[tuple[str, Sentence | str], Heading] = {}
        self._reserved: dict[Hashable, Symbol] = {}
        self._taken: set[Symbol] = set()

    # ---- writing

    def given(self, names: str, value: Expr, dimension: Dimension | None) -> Line:
        """An input. One that is a lone symbol keeps it; another is named where it is first used."""
        name = names.split()[0]
        was_symbol = self.scope.variant.numbers.get(name) == value
        label = Symbol(name, real=True) if was_symbol else None
        return self.line(names, value, dimension, None, label=label)

    def shown_elsewhere(self, names: str, value: Expr, dimension: Dimension | None) -> Line:
        """A quantity that another step gives, so that formulas may name it by its `label_for`."""
        label = self.label_for(names, value)
        self.meanings.setdefault(label, value)
        return self.lines.setdefault(label, Line(label, value, dimension, None))

    def label_for(self, names: str, value: Expr) -> Symbol:
        """The name that the user gives this value, or else the first that the user leaves free.

        Unlike `free_label`, it is the same on every sheet of one problem.
        """
        scope = self.scope
        for name in names.split():
            is_taken = name in scope.definitions or name in scope.symbols.by_name
            if is_taken and scope.plain(scope.meaning(name)) == scope.expanded(value):
                return scope.symbols.fresh(name)
        return scope.symbols.unused(*names.split())

    def under(self, title: str, reason: Sentence | str, **more: Any) -> Heading:
        return self._headings.setdefault((title, reason), Heading(self, title, reason, **more))

    def line(
        self,
        names: str,
        formula: Expr,
        dimension: Dimension | None,
        heading: Heading | None,
        *,
        label: Symbol | None = None,
        quoted: bool = False,
        note: Sentence | str = (),
    ) -> Line:
        if (names, formula) in self._written:
            return self._written[names, formula]
        value = self.form(self.value(formula))
        own = [name for name, meaning in self.scope.let.items() if meaning == formula]
        is_symbol = formula.is_Symbol and formula != PI
        if label is None and (is_symbol or (own and formula.free_symbols)):
            symbol = formula if is_symbol else own[0]
            return self.lines.get(symbol) or Line(symbol, value, dimension, None)
        line = Line(label or self.free_label(names), value, dimension, heading)
        line.rests_on = self.named_in(formula)
        role = Role.QUOTED if quoted else Role.CLAIMED
        sides = self.sides(formula, line)
        line.equations.append(equation(line.label, *sides, note=note, role=role, once=True))
        self.meanings[line.label] = value
        self.lines[line.label] = self._written[names, formula] = line
        return line

    def free_label(self, names: str) -> Symbol:
        options = names.split()
        while True:
            found = self.scope.symbols.unused(*options)
            if found not in self.meanings and found not in self._taken:
                return found
            others = [name for name in options if name != found.name]
            options = others if 0 < len(others) < len(options) else [f"{found.name}'"]

    def reserved(self, names: str, key: Hashable) -> Symbol:
        """A label for something that is worked out off the sheet: the same one for the same key."""
        if key not in self._reserved:
            self._reserved[key] = self.free_label(names)
            self._taken.add(self._reserved[key])
        return self._reserved[key]

    def named_in(self, *formulas: Expr) -> list[Line]:
        return [line for label, line in self.lines.items() if any(f.has(label) for f in formulas)]

    # ---- reading

    def value(self, formula: Operand) -> Expr:
        """With every label written out."""
        plain = self.scope.expanded(Formula(written(formula)).expr)
        return gathered(plain.xreplace(self.meanings), self.scope.known)

    def sign(self, formula: Operand) -> int | None:
        return self.scope.known.sign(self.value(formula))

    def magnitude(self, formula: Formula) -> Formula:
        sign = self.sign(formula)
        return abs(formula) if sign is None else sign * formula

    def positive_part(self, formula: Formula) -> Formula:
        """The formula where it is positive, and else zero."""
        sign = self.sign(formula)
        if sign is None:
            return greatest(0, formula)
        return formula if sign > 0 else Formula(S.Zero)

    def number(self, value: Expr) -> Real | None:
        """At the problem's values; None if one is missing."""
        plain = self.scope.expanded(value)
        if not plain.free_symbols <= set(self.scope.values):
            return None
        number = precise.evaluate(plain, self.scope.values)
        return number if mp.isfinite(number) else None

    def measure(self, value: Expr, dimension: Dimension | None) -> Measure | None:
        """The `number`, in its unit."""
        number = self.number(value)
        return None if number is None else self.scope.measured(Float(number, 17), dimension)

    def stated(self, value: Expr, dimension: Dimension | None) -> Shown:
        """An input, as a sentence shows it."""
        return self.scope.measured(value, dimension) if value.is_number else self.shortest(value)

    def shortest(self, value: Expr) -> Expr:
        """The tidied fraction, where that is much shorter or uses an abbreviation."""
        size = value.count_ops()
        if value is S.Infinity or size > _LONGEST_TIDIED:
            return value
        tidied = self.scope.tidy(value)
        gain = 1 if tidied.has(*self.scope.let) else 0.75
        return tidied if tidied.count_ops() < gain * size else value

    def sides(self, formula: Expr, line: Line) -> list[Shown]:
        """The formula, and then the number or a short closed form."""
        scope, value = self.scope, line.value
        if formula.free_symbols and scope.style.decimals:
            formula = renamed(formula, {pi: PI})
        is_short = value.count_ops() <= _LONGEST_BESIDE
        if is_short and value.free_symbols and text(formula) == text(value):
            formula = value  # or a result's chain would show it twice
        in_decimals = scope.has_units or scope.style.decimals or value.has(Computed)
        is_exact = value.is_number and not in_decimals
        is_whole = value.is_Integer and line.dimension == NUMBER and bool(line.rests_on)
        is_plain = is_whole or (is_exact and value.is_Rational)
        measure = None if is_plain else self.measure(value, line.dimension)
        if measure is not None:
            return [formula, measure] if formula.free_symbols or is_exact else [measure]
        if line.rests_on and is_short and formula != value:
            return [formula, self.shortest(value)]
        return [formula]

    # ---- showing

    def steps(self, *lines: Line) -> list[Step]:
        """The working of these lines: all that they rest on, in the order written."""
        needed, pending = set(), list(lines)
        while pending:
            if (line := pending.pop()) not in needed:
                needed.add(line)
                pending += line.rests_on
                if line.heading and line.heading.whole:
                    pending += [one for one in self.lines.values() if one.heading is line.heading]
        worked = [line for line in self.lines.values() if line in needed and line.heading]
        found: list[Step] = []
        for heading, run in groupby(worked, lambda line: line.heading):
            assert heading is not None
            own = list(run)
            data = dict.fromkeys(d for line in own for d in line.rests_on if d.heading is None)
            shown = [one for line in (*data, *own) for one in line.equations]
            more = {"detail": heading.detail, "table": heading.table, "meanings": self.meanings}
            told = step(heading.title, heading.reason, shown, **more)
            found += [*heading.before(), told]
        return found

    def answer(self, line: Line, title: str = "", **more: Any) -> Answer:
        """`more` are the other fields of the `Answer`, such as its limits."""
        more.setdefault("numeric", line.value.has(Computed))
        more.setdefault("steps", lambda: self.steps(line))
        return Answer(self.shortest(line.value), line.label, title, **more)

    def residuals(self) -> Iterable[tuple[Line, Expr, Expr]]:
        """Each line that was solved for, with the values of its law's two sides."""
        for line in self.lines.values():
            if line.law:
                yield line, self.value(line.law[0]), self.value(line.law[1])

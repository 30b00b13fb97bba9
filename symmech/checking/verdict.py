"""The verdict on one entry in one comparison.

A proof is tried first. Each cell that it leaves open is sampled, and a gap that is found there
is a counterexample unless rounding or the tolerance accounts for it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, product, tee
from typing import Any

from sympy import Add, Dummy, Expr, Function, Integral, S, SingularityFunction, Sum, Symbol

from symmech.algebra.budget import within_budget
from symmech.algebra.precision import Real, mp
from symmech.checking import proof, rounding
from symmech.checking.comparison import Comparison, has_numbers
from symmech.checking.points import NO_VALUE, Point, Region
from symmech.checking.proof import Cell
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.entries import Site
from symmech.numeric import precise

DIGITS = 30
_CLOSE = 700  # digits; enough to see the smallest number that can be typed
_POINTS = 40  # in a cell; a quarter of that where each needs quadrature
_CALLS = 8_000_000
_FEW_CELLS = 8  # so few that the work on them needs no budget
_MOST_DECIMALS = 24
_EXTREME = 10**4  # times an ordinary value; its root where each point needs quadrature


@dataclass(frozen=True)
class Trial:
    point: Point
    printed: Real  # NaN where the entry has no real value
    derived: Real
    gap: Real  # printed - derived, right even where those two agree to many digits
    cell: Cell


@dataclass(frozen=True)
class Judgement:
    verdict: str
    note: str | None = None
    witness: Trial | None = None
    cells: tuple[Cell, ...] = ()

    @property
    def holds(self) -> bool:
        return self.verdict in ("proved", "agrees")


def judge(comparison: Comparison) -> Judgement:
    return Judge(comparison).judgement()


def has_wrong_unit(comparison: Comparison) -> bool:
    """Equal numbers in unlike units are not equal."""
    if all(unit.dimension == dim.NUMBER for unit in comparison.entry.query.units):
        return bool(comparison.entry.unit.parts) and comparison.dimension not in (None, dim.NUMBER)
    try:
        size = comparison.entry.dimension()
    except InputError:
        return True
    return None not in (size, comparison.dimension) and size != comparison.dimension


def _is_slow(expr: Expr) -> bool:
    """Whether many digits cost much: quadrature, series and functions of our own."""
    return expr.has(Integral, Sum) or any(hasattr(f, "mp_value") for f in expr.atoms(Function))


class Judge:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.noise = comparison, comparison.noise
        self.printed, self.derived = comparison.printed, comparison.derived
        self.slow = _is_slow(self.derived) or _is_slow(self.printed)
        longest = max((len(comparison.entry.at(s)) for s in comparison.entry.decimals), default=0)
        self.digits = DIGITS + 2 + longest
        self._rough = min(longest + 8, self.digits) if self.slow else 0
        self._values: dict[tuple[Any, ...], Real] = {}
        self.whole = Cell(comparison.facts, Add(self.printed, -self.derived, evaluate=False))

    def judgement(self) -> Judgement:
        if self.printed.is_infinite and self.printed == self.derived:
            return Judgement("proved")
        # A number that is plainly off needs no attempt at a proof.
        off = not self.comparison.symbols and self.is_gap(self.trial({}, self.whole, closely=False))
        cells = (
            (self.whole,) if off else proof.cells(self.printed, self.derived, self.comparison.facts)
        )
        if not self.slow and len(cells) <= _FEW_CELLS:
            return self._tested(cells)
        found = within_budget(lambda: self._tested(cells), _CALLS)
        return found or Judgement(
            "undecided", "Neither a proof nor a gap was found in the work allowed."
        )

    def _tested(self, cells: tuple[Cell, ...]) -> Judgement:
        unproved = [cell for cell in cells if cell.remainder != 0]
        wrong_unit = has_wrong_unit(self.comparison)
        # Linear facts were shown to be consistent; others could make a proof empty.
        if not unproved and not wrong_unit and all(map(proof.is_linear, self.comparison.facts)):
            return self._without_gap([], Counter())
        first = next(self.trials(self.whole, 1, closely=False), None)
        first = first or next((s for cell in cells for s in self.trials(cell, 8)), None)
        if first is None:
            return Judgement(
                "undecided",
                "No values were found that meet the assumptions and `where`, and at which the "
                "derived form is real.",
            )
        if wrong_unit or mp.isnan(first.printed):
            return Judgement("differs", None, first, cells)
        tested: Counter[Cell] = Counter()
        for cell in unproved:
            for trial in self.trials(cell, max(_POINTS // len(unproved), 8), extremes=True):
                tested[cell] += 1
                if self.is_gap(trial):
                    return self._rounded(cells, trial)
        return self._without_gap(unproved, tested)

    def _without_gap(self, unproved: list[Cell], tested: Counter[Cell]) -> Judgement:
        # A cell in which no point was found is most likely empty; but a stretch may be narrow.
        moving = set(self.comparison.entry.solution.scope.symbols.coordinates.values())
        cuts = (f for c in unproved if not tested[c] for f in c.facts[len(self.comparison.facts) :])
        if any(cut.free_symbols & moving for cut in cuts):
            return Judgement("undecided", "Part of the range could be neither proved nor sampled.")
        if self.noise > 1e-4:
            return Judgement("undecided", "The derived value is numerical, and too rough to tell.")
        if self.noise:
            digits = int(-mp.log10(self.noise) + 0.5)
            return Judgement("agrees", f"Equal to the {digits} digits of the numerical result.")
        remainders = [cell.remainder for cell in unproved]
        if not remainders or (not self.slow and proof.simplifies_to_zero(remainders)):
            if self.comparison.one_case:
                return Judgement("agrees")
            special = self.comparison.uses_values and self.printed.free_symbols
            return Judgement("proved", "For the given values." if special else None)
        if any(b.args[2] < 0 for r in remainders for b in r.atoms(SingularityFunction)):
            return Judgement("undecided", "A bracket with a negative power has no value to test.")
        whole = list(self.trials(self.whole, _POINTS, closely=False))
        for trial in filter(self.is_gap, whole):
            return Judgement("differs", None, trial)
        places = (
            f" at {tested.total() + len(whole)} seeded points" if self.comparison.symbols else ""
        )
        return Judgement("agrees", f"No proof was found. Equal to {DIGITS} digits{places}.")

    def trials(
        self, cell: Cell, count: int, closely: bool = True, extremes: bool = False
    ) -> Iterator[Trial]:
        count = max(count // 4, min(count, 3)) if self.slow else count
        region = Region(cell.facts, self.comparison.symbols)
        first = None
        for number, point in enumerate(region.points(count)):
            first = first or point
            trial = self.trial(point, cell, closely and number < 3)
            if not mp.isnan(trial.derived):
                yield trial
        reach = 100 if self.slow else _EXTREME
        for point in region.extremes(first, reach) if extremes and first else ():
            trial = self.trial(point, cell, closely=False)
            # In the far tail of 1 - Phi(z), every digit cancels.
            lost = not (trial.printed and trial.derived) and abs(trial.gap) < 1e-40
            if not mp.isnan(trial.derived) and not lost:
                yield trial

    def trial(self, point: Point, cell: Cell, closely: bool = True) -> Trial:
        """Both sides at a point, with more digits at each stage until a gap shows."""
        for digits in filter(None, (self._rough, self.digits)):
            printed, derived = (self._value(e, point, digits) for e in (self.printed, self.derived))
            with mp.workdps(digits):
                gap = 0 if printed == derived else printed - derived
                shows = not mp.isfinite(gap) or abs(gap) > abs(derived) / 10 ** (digits - 2)
            if shows:
                return Trial(point, printed, derived, gap, cell)
        near = closely and not self.slow and not self.noise and cell.remainder != 0
        gap = self._value(cell.remainder, point, _CLOSE) if near else 0
        return Trial(point, printed, derived, gap if mp.isfinite(gap) else 0, cell)

    def _value(self, expr: Expr, point: Point, digits: int) -> Real:
        key = expr, digits, *point.items()
        if key not in self._values:
            try:
                self._values[key] = precise.evaluate(expr, point, digits)
            except NO_VALUE:
                self._values[key] = mp.nan
        return self._values[key]

    def is_gap(self, trial: Trial) -> bool:
        if not mp.isfinite(trial.gap):
            return True
        if self.noise and not trial.printed:  # a numerical zero has no size to compare with
            return bool(abs(trial.gap) > max(self.noise, 1e-30) * 1e-5)
        return bool(abs(trial.gap) > self.noise * abs(trial.derived))

    def _rounded(self, cells: tuple[Cell, ...], witness: Trial) -> Judgement:
        """The verdict on an entry that has a gap at the witness."""
        entry, tolerance = self.comparison.entry, self.comparison.tolerance
        decimals = entry.decimals if not self._is_exact_ratio() else []
        if not decimals and not tolerance:
            return Judgement("differs", None, witness, cells)
        needed = 2 * len(decimals) + 8
        groups = [self.trials(c, max(_POINTS // len(cells), needed), extremes=True) for c in cells]
        few = [s for group in groups for s in islice(group, needed)]
        if not all(mp.isfinite(s.gap) for s in few):
            return Judgement("differs", None, witness, cells)
        scales = {site: Dummy(positive=True) for site in decimals[:_MOST_DECIMALS]}
        widths = {scales[site]: rounding.half_width(entry.at(site)) for site in scales}
        fit = self._fit(scales, widths, few)
        if fit and self.noise > max(min(widths.values()), 1e-6):
            return Judgement("undecided", "The entry has more digits than the numerical result.")
        if fit and entry.is_one_decimal:
            return Judgement("agrees", self._roundings(scales, widths, fit, witness))
        if not fit and not tolerance:
            return Judgement("differs", None, witness, cells)
        # What a rounded exponent does to an extreme value depends on the units.
        raised = fit and any(site.kind == "exponent" for site in decimals)
        trials, again = tee(few if raised else chain(few, *groups))
        if fit:
            far = self._first_beyond(trials, rounding.EXCUSED, S.Zero, right_form=True)
            if far is None:
                return Judgement("agrees", self._roundings(scales, widths, fit, witness))
        if tolerance:
            widths = {scale: max(width, tolerance.share) for scale, width in widths.items()}
            right_form = bool(fit or (self.comparison.symbols and self._fit(scales, widths, few)))
            far = self._first_beyond(again, tolerance.share, tolerance.size, right_form)
            if far is None:
                return Judgement("agrees", f"Within the tolerance of {tolerance.text}.")
        return Judgement("differs", None, far, cells)

    def _roundings(
        self,
        scales: dict[Site, Symbol],
        widths: dict[Symbol, Expr],
        fit: dict[Symbol, Real],
        witness: Trial,
    ) -> str:
        entry = self.comparison.entry
        pairs = (
            (entry.at(site), precise.to_mpf(entry.sites[site]) * fit[scale])
            for site, scale in scales.items()
            if abs(fit[scale] - 1) > widths[scale] * 1e-12
        )
        notes = [f"{typed} is {mp.nstr(true, min(len(typed) + 2, 15))}" for typed, true in pairs]
        note = f"{', '.join(notes) or 'It is the derived value'}, rounded."
        share = abs(witness.gap / witness.derived) if witness.derived else 0
        if entry.is_one_decimal and share > 0.01:
            note += f" The gap is {float(share):.2%}."
        return note

    def _first_beyond(
        self, trials: Iterable[Trial], share: Expr, size: Expr, right_form: bool
    ) -> Trial | None:
        """The first whose gap is more than a share of the value, plus a size."""
        share, size = precise.to_mpf(share), precise.to_mpf(size)
        for trial in trials:
            sizes = chain([trial.derived], self._sizes_near(trial.point) if right_form else ())
            if not any(abs(trial.gap) <= (share * abs(s) + size) * (1 + 1e-12) for s in sizes):
                return trial
        return None

    def _sizes_near(self, point: Point) -> Iterator[Real]:
        """Near a zero of the value no share of it is small, so other sizes stand in for it.

        They are the values along the member, and the lesser of those on either side of the zero.
        """

        def size(symbol: Symbol, value: Expr) -> Real:
            found = self._value(self.derived, {**point, symbol: value}, 8)
            return abs(found) if mp.isfinite(found) else 0

        span = self.comparison.result.analysis.span()
        if span and span[1] in point:
            x, length = span[1], span[2].xreplace(self.comparison.values).xreplace(point)
            region = Region(self.comparison.facts, point)
            places = (length * k / 16 for k in range(1, 16) if length.is_Rational)
            yield from (size(x, at) for at in places if region.contains({**point, x: at}))
        for (symbol, value), step in product(point.items(), (2, S(3) / 2, S(5) / 4)):
            yield min(size(symbol, value * step), size(symbol, value / step))

    def _fit(
        self, scales: dict[Site, Symbol], widths: dict[Symbol, Expr], trials: list[Trial]
    ) -> dict[Symbol, Real] | None:
        if not scales or not trials:
            return None
        if self.comparison.entry.is_measure and not self.comparison.symbols:
            ((scale, width),), trial = widths.items(), trials[0]
            with mp.workdps(self.digits):
                ratio = trial.derived / trial.printed
                room = precise.to_mpf(width) * (1 + 1e-15) + self.noise
                return {scale: ratio} if abs(ratio - 1) <= room else None
        template = self.comparison.entry.scaled(scales).xreplace(self.comparison.values)
        points = [trial.point for trial in trials]
        if not self.slow:
            return rounding.fitted(template, widths, self.derived, points, self.noise)
        noise = max(self.noise, mp.mpf(10) ** (2 - self._rough))
        return rounding.fitted(template, widths, [s.derived for s in trials], points, noise)

    def _is_exact_ratio(self) -> bool:
        """Whether it is a whole number in a problem without numbers, and so not a rounded one."""
        digits = self.comparison.entry.text.lstrip("+- ")
        short = len(digits) < 3 or self.derived.is_Rational
        return digits.isdigit() and short and not has_numbers(self.comparison.entry.solution.scope)

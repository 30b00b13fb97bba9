"""An entry under repair: it tells cheaply whether a change would close the gap at one point.

To try many values at one site, the entry is read once with an unknown scale on that site.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from sympy import Dummy, Expr, S

from symmech.algebra.precision import Real, mp
from symmech.checking.comparison import Comparison
from symmech.checking.points import Region, value_at
from symmech.checking.reading import Entry
from symmech.checking.verdict import Trial
from symmech.errors import SymmechError
from symmech.notation.entries import Site
from symmech.numeric import precise

PRECISION = 40
_SCALE = Dummy("scale", real=True)
_LONG = 150  # characters; a longer sum is repaired term by term


@dataclass(frozen=True)
class Edit:
    words: str
    text: str  # the entry after it


def repairs(comparison: Comparison, witness: Trial) -> list[Repair]:
    entry, scope = comparison.entry, comparison.entry.solution.scope
    names = sorted(entry.speller.symbols)
    meanings = {name: scope.plain(entry.query.symbol(name)) for name in names} | {"pi": S.Pi}
    used = set().union(*(meaning.free_symbols for meaning in meanings.values()))
    # A symbol that neither side holds needs a value only so that it can be ruled out.
    free = {**next(Region((), used - comparison.values.keys()).points(1), {}), **witness.point}
    with mp.workdps(PRECISION):
        point = {s: value_at(v, free) for s, v in {**comparison.values, **free}.items()}
        values = {name: value_at(meaning, point) for name, meaning in meanings.items()}
    share = max(3 * float(comparison.allowed_error), 1e-20)
    size = abs(witness.derived) or abs(witness.gap)
    whole = Repair(entry, point, values, witness.derived, share, size)
    terms = whole.sites("term")
    outer = [t for t in terms if not any(o != t and o.start <= t.start < o.end for o in terms)]
    return [whole.part(term) for term in outer] if len(entry.text) > _LONG else [whole]


@dataclass
class Repair:
    entry: Entry
    point: dict[Expr, Real]
    values: dict[str, Real]  # of every name, at the point
    wanted: Real
    share: float  # of `size`, by which rounding lets the entry miss
    size: Real
    #: What stands before and after it, if it is one term of a longer entry.
    around: tuple[str, str] = ("", "")

    def __post_init__(self) -> None:
        self.text = self.entry.text
        self._templates, self.solved = cache(self._template), cache(self._solved)

    def part(self, term: Site) -> Repair:
        with mp.workdps(PRECISION):
            wanted = self.value(term) - self._miss(self.entry.expr)
        entry = replace(self.entry, text=self.entry.at(term))
        around = self.text[: term.start], self.text[term.end :]
        return replace(self, entry=entry, wanted=wanted, around=around)

    def sites(self, kind: str) -> list[Site]:
        return sorted((site for site in self.entry.sites if site.kind == kind), key=lambda s: s[1:])

    def named(self, site: Site) -> str:
        """The site's text, with its place if the same text stands elsewhere too."""
        word = self.entry.at(site)
        same = [s for s in self.sites(site.kind) if self.entry.at(s) == word]
        return f"the {ordinal(same.index(site) + 1)} {word}" if len(same) > 1 else word

    def value(self, site: Site) -> Real:
        with mp.workdps(PRECISION):
            return value_at(self.entry.query.expanded(self.entry.sites[site]), self.point)

    def edit(self, words: str, text: str) -> Edit:
        before, after = self.around
        if not before and not after:
            return Edit(words, text)
        sign = "+ " if before and text and text[0] not in "+-" else ""
        whole = " ".join(f"{before}{sign}{text}{after}".split())
        return Edit(f"in the term {shortened(self.text)}, {words}", whole)

    def tried(self, words: str, start: int, end: int, new: str) -> Iterator[Edit]:
        return self.tried_as(words, spliced(self.text, start, end, new))

    def tried_as(self, words: str, text: str) -> Iterator[Edit]:
        """The edit, if it closes the gap."""
        with suppress(SymmechError):
            edited = replace(self.entry, text=text).expr if text else S.Zero
            if abs(self._miss(edited)) <= self.share * self.size:
                yield self.edit(words, text)

    def could_be(self, site: Site, value: Real) -> bool:
        """Whether that value at the site would close the gap, to the digits of a double."""
        old = self.value(site)
        allowed = max(self.share, 1e-9) * self.size
        return not old or bool(abs(self._miss(self._templates(site), value / old)) <= allowed)

    def needed(self, site: Site) -> Real:
        """The positive number that would close the gap if it stood at a site, or None."""
        scale = self.solved(site)
        with mp.workdps(PRECISION):
            number = scale and scale * self.value(site)
            return number if number and number > 0 else None

    def as_whole(self, number: Real) -> str | None:
        if not number or not 0.5 < number < 1e15:
            return None
        with mp.workdps(PRECISION):
            near = int(mp.nint(number))
            return str(near) if abs(number - near) <= max(self.share, 1e-15) * near else None

    def _miss(self, expr: Expr, scale: Real = 1) -> Real:
        with mp.workdps(PRECISION):
            return value_at(expr, {**self.point, _SCALE: precise.to_mpf(scale)}) - self.wanted

    def _template(self, site: Site) -> Expr:
        with suppress(SymmechError):
            return self.entry.scaled({site: _SCALE})
        return S.NaN

    def _solved(self, site: Site) -> Real:
        """The scale at a site that closes the gap, by rational interpolation, or None."""
        template = self._templates(site)
        with mp.workdps(PRECISION), suppress(ZeroDivisionError):
            scales = [mp.mpf(k) / 97 for k in (83, 109, 97)]
            misses = [self._miss(template, scale) for scale in scales]
            for _ in range(12):
                (a, b, c), (p, q, r) = scales[-3:], misses[-3:]
                if not 1e-30 < abs(c) < 1e30:
                    break
                if abs(r) <= 1e-25 * self.size:
                    return c
                # Exact for a site in a numerator or a denominator, which most are.
                step = (c - a) * (c - b) * r * (p - q)
                scales.append(c - step / ((c - a) * (r - q) * p - (c - b) * (r - p) * q))
                misses.append(self._miss(template, scales[-1]))
        return None


def spliced(text: str, start: int, end: int, new: str) -> str:
    """Keeps apart the letters and digits that the change would bring together."""
    before, after = text[:start], text[end:]
    touches = re.fullmatch(r"\w\w", before[-1:] + (new or after)[:1])
    if touches or (new[:1].isdigit() and before.endswith((")", "]", ">", "⟩"))):
        before += " "
    coefficient = new.replace(".", "").isdigit() and re.match(r"[^\W\d](?<![eE])|E[A-Z]", after)
    if re.fullmatch(r"\w\w", new[-1:] + after[:1]) and not coefficient:
        after = f" {after}"
    return re.sub(r"(?<=[(\[]) | (?=[)\]])", "", " ".join((before + new + after).split()))


def shortened(text: str) -> str:
    return text if len(text) < 45 else f"{text[:40].strip()}..."


def ordinal(number: int) -> str:
    words = "first second third fourth fifth sixth seventh eighth ninth tenth".split()
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(0 if 10 < number % 100 < 14 else number % 10, "th")
    return words[number - 1] if number <= len(words) else f"{number}{suffix}"

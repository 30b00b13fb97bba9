"""Single edits that would give an entry the derived value at one point, likeliest first.

They are only candidates: the caller checks each in full. To try many values at one site cheaply,
the entry is read once with an unknown scale on that site.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath
from sympy import Dummy, Expr, S

from symmech.core.checking.points import Point, Region, value_at
from symmech.core.checking.rounding import half_width
from symmech.core.checking.setting import Setting
from symmech.core.checking.verdict import Sample
from symmech.errors import SymmechError
from symmech.notation.entries import Site
from symmech.numeric import precise

_SCALE = Dummy("scale", real=True)
_PRECISION = 40
_FAMILIES = (
    ("sin", "cos", "tan"),
    ("sinh", "cosh", "tanh"),
    ("max", "min"),
    ("asin", "acos", "atan"),
)


@dataclass(frozen=True)
class Edit:
    words: str
    text: str  # the entry after it


def single_edits(setting: Setting, witness: Sample) -> Iterator[Edit]:
    if not mpmath.isfinite(witness.derived):
        return
    search = _Search(setting, witness)
    if setting.entry.is_measure:
        yield from search.rounded_value()
        return
    for kind in (
        search.extra_terms,
        search.signs,
        search.exponents,
        search.numbers,
        search.roundings,
        search.symbols,
        search.removals,
        search.powers,
        search.insertions,
        search.operators,
        search.fractions,
    ):
        yield from kind()


class _Search:
    def __init__(self, setting: Setting, witness: Sample) -> None:
        self.setting, self.entry, self.text = setting, setting.entry, setting.entry.text
        scope = self.entry.solution._scope
        names = sorted(self.entry.speller.symbols)
        self.meanings = {n: scope.plain(self.entry.query.symbol(n)) for n in names} | {"pi": S.Pi}
        used = set().union(*(meaning.free_symbols for meaning in self.meanings.values()))
        # A symbol that neither side holds needs a value only so that it can be ruled out.
        spare = next(Region((), used - setting.values.keys()).points(1), {})
        self.point: Point = {**spare, **setting.values, **witness.point}
        self.wanted = witness.derived
        self.template, self.solved = cache(self._template), cache(self._solved)
        with mpmath.workdps(_PRECISION):
            self.values = {name: value_at(e, self.point) for name, e in self.meanings.items()}
            self.point = {s: precise.to_mpf(value) for s, value in self.point.items()}
        share = sum((half_width(self.entry.at(site)) for site in self.entry.decimals), S.Zero)
        share = float(3 * share + (setting.tolerance.share if setting.tolerance else 0))
        self.share = max(share, setting.noise, 1e-20)
        self.slack = self.share * (abs(self.wanted) or abs(witness.gap))

    def sites(self, kind: str) -> list[Site]:
        return sorted((site for site in self.entry.sites if site.kind == kind), key=lambda s: s[1:])

    def spliced(self, start: int, end: int, new: str) -> str:
        """Keeps apart the letters and digits that the edit would bring together."""
        before, after = self.text[:start], self.text[end:]
        if re.fullmatch(r"\w\w", before[-1:] + (new or after)[:1]) or (
            new[:1].isdigit() and before[-1:] in tuple(")]>⟩")
        ):
            before += " "
        coefficient = new.replace(".", "").isdigit() and re.match(r"[^\W\d](?<![eE])|E[A-Z]", after)
        if re.fullmatch(r"\w\w", new[-1:] + after[:1]) and not coefficient:
            after = f" {after}"
        return re.sub(r"(?<=[(\[]) | (?=[)\]])", "", " ".join((before + new + after).split()))

    def named(self, site: Site) -> str:
        """The site's text, with its place if the same text stands elsewhere too."""
        word = self.entry.at(site)
        same = [s for s in self.sites(site.kind) if self.entry.at(s) == word]
        return f"the {_ordinal(same.index(site) + 1)} {word}" if len(same) > 1 else word

    def miss(self, expr: Expr, scale: Any = 1) -> Any:
        with mpmath.workdps(_PRECISION):
            return value_at(expr, {**self.point, _SCALE: scale}) - self.wanted

    def tried(self, words: str, start: int, end: int, new: str) -> Iterator[Edit]:
        text = self.spliced(start, end, new)
        with suppress(SymmechError):
            if abs(self.miss(replace(self.entry, text=text).expr)) <= self.slack:
                yield Edit(words, text)

    def _template(self, site: Site) -> Expr:
        with suppress(SymmechError):
            return self.entry.scaled({site: _SCALE})
        return S.NaN

    def fits(self, site: Site, scale: Callable[[], Any]) -> bool:
        with mpmath.workdps(_PRECISION), suppress(ZeroDivisionError):
            return bool(abs(self.miss(self.template(site), scale())) <= self.slack)
        return False

    def value(self, site: Site) -> Any:
        return value_at(self.entry.query.expanded(self.entry.sites[site]), self.point)

    def _solved(self, site: Site) -> Any:
        """The scale at a site that closes the gap, by rational interpolation, or None."""
        template = self.template(site)
        with mpmath.workdps(_PRECISION), suppress(ZeroDivisionError):
            scales = [mpmath.mpf(k) / 97 for k in (83, 109, 97)]
            misses = [self.miss(template, scale) for scale in scales]
            for _ in range(12):
                (a, b, c), (p, q, r) = scales[-3:], misses[-3:]
                if abs(r) <= 1e-25 * (abs(self.wanted) or abs(misses[0])):
                    return c
                # Exact for a site in a numerator or a denominator, which most are.
                step = (c - a) * (c - b) * r * (p - q)
                scales.append(c - step / ((c - b) * (r - p) * -q + (c - a) * (r - q) * p))
                misses.append(self.miss(template, scales[-1]))
        return None

    def rounded_value(self) -> Iterator[Edit]:
        for site in self.entry.decimals:
            scale = self.solved(site)
            if scale:
                number = _like(abs(scale) * self.value(site), self.entry.at(site))
                sign = "-" * ((scale < 0) != self.text.startswith("-"))
                yield Edit("", sign + number + self.text[site.end :])

    def signs(self) -> Iterator[Edit]:
        for site in self.sites("term"):
            first = self.text[site.start]
            rest = self.text[site.start + (first in "+-") : site.end].strip()
            rest = rest if len(rest) < 25 else f"{rest[:20].strip()}..."
            place = f"before {rest}" if site.start else "in front"
            opens = self.text[: site.start].rstrip()[-1:] in ("", *"([<⟨,")
            if first == "+" or (first == "-" and not opens):
                other = "-" if first == "+" else "+"
                words = f"change the {first} before {rest} to {other}"
                yield from self.tried(words, site.start, site.start + 1, other)
            elif first == "-":
                yield from self.tried(
                    f"remove the minus sign {place}", site.start, site.start + 1, ""
                )
            else:
                yield from self.tried(f"put a minus sign {place}", site.start, site.start, "-")

    def exponents(self) -> Iterator[Edit]:
        for site in self.sites("exponent"):
            old = self.entry.at(site)
            holders = [s for s in self.sites("factor") if s.start < site.start <= site.end <= s.end]
            of = f" of {self.named(holders[-1])}" if holders else ""
            for new in _near(int(old), 9) if old.isdigit() else ():
                words = f"change the exponent{of} from {old} to {new}"
                if new == 1 and self.text[site.start - 1] == "^":
                    yield from self.tried(words, site.start - 1, site.end, "")
                else:
                    yield from self.tried(words, site.start, site.end, str(new))

    def numbers(self) -> Iterator[Edit]:
        found = [(site, new) for site in self.sites("number") for new in self._replacements(site)]
        # A slip seldom changes how many digits a number has.
        for site, new in sorted(found, key=lambda f: abs(len(f[1]) - len(self.entry.at(f[0])))):
            yield from self.tried(f"change {self.named(site)} to {new}", *site[1:], new)

    def _needed(self, site: Site) -> Any:
        """The positive number that would close the gap if it stood at a site, or None."""
        scale = self.solved(site)
        with mpmath.workdps(_PRECISION):
            number = scale and scale * self.value(site)
            return number if number and number > 0 else None

    def _replacements(self, site: Site) -> Iterator[str]:
        old, needed = self.entry.at(site), self._needed(site)
        if needed and site in self.entry.decimals:
            yield _like(needed, old)
        elif whole := self._whole(needed):
            yield whole
        elif old.isdigit():  # the solver may have found another root
            for number in _near(int(old), 12):
                if not int(old) or self.fits(site, lambda n=number: mpmath.mpf(n) / int(old)):  # type: ignore[misc]
                    yield str(number)

    def _whole(self, number: Any) -> str | None:
        if not number or not 0.5 < number < 1e15:
            return None
        with mpmath.workdps(_PRECISION):
            near = int(mpmath.nint(number))
            return str(near) if abs(number - near) <= max(self.share, 1e-15) * near else None

    def fractions(self) -> Iterator[Edit]:
        for site in self.sites("number"):
            if (needed := self._needed(site)) and (simple := _simple(needed)):
                yield from self.tried(
                    f"change {self.named(site)} to {simple}", *site[1:], f"({simple})"
                )

    def roundings(self) -> Iterator[Edit]:
        for site in self.sites("number"):
            old, needed = self.entry.at(site), self._needed(site)
            if len(old) > 1 and old.isdigit() and needed and 0 < abs(needed - int(old)) <= 0.5:
                new = _like(needed, f"{old}.0")
                words = f"change {self.named(site)} to {new} (a whole number is taken as exact, "
                yield Edit(
                    f"{words}unless the claim has a tolerance)", self.spliced(*site[1:], new)
                )

    def symbols(self) -> Iterator[Edit]:
        for site in self.sites("symbol") + self.sites("number"):
            for name, value in self.values.items():
                if self.fits(site, lambda v=value, s=site: v / self.value(s)):  # type: ignore[misc]
                    yield from self.tried(f"change {self.named(site)} to {name}", *site[1:], name)
        for site in self.sites("function"):
            old = self.entry.at(site)
            for new in (name for family in _FAMILIES if old in family for name in family):
                yield from self.tried(f"change {self.named(site)} to {new}", *site[1:], new)

    def removals(self) -> Iterator[Edit]:
        for site in self.sites("factor"):
            if self.fits(site, lambda s=site: 1 / self.value(s)):  # type: ignore[misc]
                words, start = f"remove {self.named(site)}", site.start
                star = self.text[:start].rstrip().endswith("*")
                start = self.text.rindex("*", 0, start) if star else start
                yield from self.tried(words, start, site.end, "")
                yield from self.tried(f"change {self.named(site)} to 1", *site[1:], "1")

    def extra_terms(self) -> Iterator[Edit]:
        for site in self.sites("term"):
            if self.fits(site, lambda: 0):
                yield from self.tried(f"remove the term {self.named(site)}", *site[1:], "")

    def powers(self) -> Iterator[Edit]:
        for site in self.sites("factor"):
            for n in (2, 3, 4, 5, 6) if not re.search(r"\^\d+$", self.entry.at(site)) else ():
                if self.fits(site, lambda s=site, n=n: self.value(s) ** (n - 1)):  # type: ignore[misc]
                    words = f"give {self.named(site)} the exponent {n}"
                    yield from self.tried(words, site.end, site.end, f"^{n}")

    def insertions(self) -> Iterator[Edit]:
        for site in self.sites("factor"):
            scale = self.solved(site)
            news = [whole] if (whole := self._whole(scale)) else []
            for name, value in self.values.items():
                for n in (1, 2, 3, 4):
                    near = scale is not None and abs(scale / value**n - 1) < 0.2 if value else False
                    if near or (n == 1 and self.fits(site, lambda v=value: v)):  # type: ignore[misc]
                        news.append(name if n == 1 else f"{name}^{n}")
            for new in news:
                if self.entry.at(site)[0].isdigit():
                    words = f"put {new} after {self.named(site)}"
                    yield from self.tried(words, site.end, site.end, f" {new}")
                else:
                    words = f"put {new} before {self.named(site)}"
                    yield from self.tried(words, site.start, site.start, f"{new} ")
        for site in self.sites("symbol"):
            if whole := self._whole(self._needed(site)):
                yield from self.tried(f"change {self.named(site)} to {whole}", *site[1:], whole)

    def operators(self) -> Iterator[Edit]:
        for found in re.finditer(r"[*/]", self.text):
            old, new = found[0], "/" if found[0] == "*" else "*"
            place = _ordinal(self.text.count(old, 0, found.end()))
            yield from self.tried(f"change the {place} {old} to {new}", *found.span(), new)
            for site in self.sites("term") if old == "/" else ():
                if site.start < found.start() < site.end:
                    below = self.text[found.end() : site.end].strip()
                    words = f"put brackets round the denominator {below}"
                    yield from self.tried(words, found.end(), site.end, f"({below})")
        # In F/6EI (l - x) the bracket was read as part of the denominator.
        for site in self.sites("factor"):
            if re.search(r"/.*[^-+*/(\[<⟨ ] ?$", self.text[: site.start]):
                words = f"end the denominator with a * before {self.named(site)}"
                yield from self.tried(words, site.start, site.start, "* ")


def _near(number: int, most: int) -> list[int]:
    options = {*range(most + 1), number - 1, number + 1} - {number, -1}
    return sorted(options, key=lambda n: (abs(n - number), n))


def _simple(value: Any) -> Fraction | None:
    fraction = (
        Fraction(mpmath.nstr(value, 30, strip_zeros=False)) if abs(value) < 1e30 else Fraction()
    )
    simple = fraction.limit_denominator(1000)
    return simple if simple and abs(simple - fraction) < abs(fraction) / 10**13 else None


def _like(value: Any, numeral: str) -> str:
    """To as many significant digits as the numeral has, and at least three."""
    digits = max(len(Decimal(numeral).as_tuple().digits), 3)
    rounded = Decimal(mpmath.nstr(value, digits, strip_zeros=False))
    if "e" in numeral.lower() or not -7 < rounded.adjusted() < 9:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:.{max(digits - 1 - rounded.adjusted(), 0)}f}"


def _ordinal(number: int) -> str:
    words = "first second third fourth fifth sixth seventh eighth ninth tenth".split()
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(0 if 10 < number % 100 < 14 else number % 10, "th")
    return words[number - 1] if number <= len(words) else f"{number}{suffix}"

"""Single edits that would give an entry the derived value at one point, likeliest first.

They are only candidates: the caller checks each in full.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from symmech.algebra.precision import Real, mp
from symmech.checking.comparison import Comparison
from symmech.checking.repair import PRECISION, Edit, Repair, ordinal, repairs, shortened, spliced
from symmech.checking.verdict import Trial
from symmech.notation.entries import Site

_FAMILIES = ["sin cos tan", "sinh cosh tanh", "asin acos atan", "max min"]


def single_edits(comparison: Comparison, witness: Trial) -> Iterator[Edit]:
    if not mp.isfinite(witness.derived):
        return
    if comparison.entry.is_measure:
        yield from _right_number(comparison, witness)
        return
    parts = repairs(comparison, witness)
    for kind in (
        _brackets, _extra_terms, _signs, _exponents, _numbers, _roundings, _symbols,
        _extra_factors, _missing_powers, _missing_factors, _exchanges, _operators,
    ):  # fmt: skip
        for repair in parts:
            yield from kind(repair)


def _right_number(comparison: Comparison, witness: Trial) -> Iterator[Edit]:
    entry = comparison.entry
    for site in entry.decimals if witness.derived and not witness.point else ():
        with mp.workdps(PRECISION):
            scale = witness.derived / witness.printed
            number = _like(abs(scale) * mp.mpf(entry.at(site)), entry.at(site), comparison.noise)
        sign = "-" if (scale < 0) != entry.text.startswith("-") else ""
        yield Edit("", sign + number + entry.text[site.end :])


def _changed(repair: Repair, site: Site, new: str) -> Iterator[Edit]:
    return repair.tried(f"change {repair.named(site)} to {new}", site.start, site.end, new)


def _removed(repair: Repair, site: Site) -> Iterator[Edit]:
    starred = repair.text[: site.start].rstrip().endswith("*")
    start = repair.text.rindex("*", 0, site.start) if starred else site.start
    yield from repair.tried(f"remove {repair.named(site)}", start, site.end, "")
    yield from _changed(repair, site, "1")


def _brackets(repair: Repair) -> Iterator[Edit]:
    """Edits to Macaulay's brackets. They are not tried at the point, where one may be open."""
    for pattern, pair in ((r"\[(x ?-[^\[\]]*)\]", "[ ]"), (r"\((x ?-[^()]*)\)", "( )")):
        angled = re.sub(pattern, r"<\1>", repair.text)
        if angled != repair.text:
            yield repair.edit(f"write Macaulay's brackets as < >, since {pair} only groups", angled)


def _extra_terms(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("term"):
        if repair.could_be(site, 0):
            yield from repair.tried(f"remove the term {repair.named(site)}", *site[1:], "")


def _signs(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("term"):
        start, first = site.start, repair.text[site.start]
        rest = shortened(repair.entry.at(site).lstrip("+- "))
        place = f"before {rest}" if start else "in front"
        opens = repair.text[:start].rstrip()[-1:] in ("", *"([<⟨,")
        if first == "+" or (first == "-" and not opens):
            other = "-" if first == "+" else "+"
            yield from repair.tried(
                f"change the {first} {place} to {other}", start, start + 1, other
            )
        elif first == "-":
            yield from repair.tried(f"remove the minus sign {place}", start, start + 1, "")
        else:
            yield from repair.tried(f"put a minus sign {place}", start, start, "-")


def _exponents(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("exponent"):
        old = repair.entry.at(site)
        holders = [s for s in repair.sites("factor") if s.start < site.start <= site.end <= s.end]
        of = f" of {repair.named(holders[-1])}" if holders else ""
        for new in _near(int(old), 8) if old.isdigit() else ():
            words = f"change the exponent{of} from {old} to {new}"
            if new == 1 and repair.text[site.start - 1] == "^":
                yield from repair.tried(words, site.start - 1, site.end, "")
            else:
                yield from repair.tried(words, site.start, site.end, str(new))


def _numbers(repair: Repair) -> Iterator[Edit]:
    found = [(site, new) for site in repair.sites("number") for new in _replacements(repair, site)]
    # A slip seldom changes how many digits a number has.
    for site, new in sorted(found, key=lambda f: abs(len(f[1]) - len(repair.entry.at(f[0])))):
        yield from _removed(repair, site) if new == "1" else _changed(repair, site, new)


def _replacements(repair: Repair, site: Site) -> Iterator[str]:
    old, needed = repair.entry.at(site), repair.needed(site)
    if needed and site in repair.entry.decimals:
        exact = mp.nstr(needed, 12)
        likely = [exact] if len(exact) < 7 else []
        likely.append(_like(needed, old, fewest=1))
        yield from (n for n in dict.fromkeys(likely) if n != old and _is_believable(old, n))
    elif whole := repair.as_whole(needed):
        if _is_believable(old, whole):
            yield whole
    elif old.isdigit():  # the solver may have found another root
        yield from (str(n) for n in _near(int(old), 12) if repair.could_be(site, n))


def _roundings(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("number"):
        old, needed = repair.entry.at(site), repair.needed(site)
        if len(old) > 1 and old.isdigit() and needed and 0 < abs(needed - int(old)) <= 0.5:
            new = _like(needed, f"{old}.0")
            why = "a whole number is taken as exact, unless the claim has a tolerance"
            words = f"change {repair.named(site)} to {new} ({why})"
            yield repair.edit(words, spliced(repair.text, *site[1:], new))


def _symbols(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("symbol") + repair.sites("number"):
        for name, value in repair.values.items():
            if name != repair.entry.at(site) and repair.could_be(site, value):
                yield from _changed(repair, site, name)
    for site in repair.sites("function"):
        for family in map(str.split, _FAMILIES):
            for new in family if repair.entry.at(site) in family else ():
                yield from _changed(repair, site, new)


def _extra_factors(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("factor"):
        if repair.could_be(site, 1):
            yield from _removed(repair, site)
    for site in repair.sites("symbol"):
        if (whole := repair.as_whole(repair.needed(site))) and _is_plain(whole):
            yield from _changed(repair, site, whole)


def _missing_powers(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("factor"):
        for n in (2, 3, 4, 5, 6) if not re.search(r"\^\d+$", repair.entry.at(site)) else ():
            if repair.could_be(site, repair.value(site) ** n):
                words = f"give {repair.named(site)} the exponent {n}"
                yield from repair.tried(words, site.end, site.end, f"^{n}")


def _missing_factors(repair: Repair) -> Iterator[Edit]:
    for site in repair.sites("factor"):
        scale, old = repair.solved(site), repair.value(site)
        missing = [whole] if (whole := repair.as_whole(scale)) and _is_plain(whole) else []
        for name, value in repair.values.items():
            if repair.could_be(site, old * value):
                missing.append(name)
            if scale and value:
                missing += [f"{name}^{n}" for n in (2, 3, 4) if abs(scale / value**n - 1) < 0.1]
        for new in missing:
            if repair.entry.at(site)[0].isdigit():
                words = f"put {new} after {repair.named(site)}"
                yield from repair.tried(words, site.end, site.end, f" {new}")
            else:
                words = f"put {new} before {repair.named(site)}"
                yield from repair.tried(words, site.start, site.start, f"{new} ")


def _exchanges(repair: Repair) -> Iterator[Edit]:
    sites = repair.sites("symbol")
    for one, other in combinations(dict.fromkeys(map(repair.entry.at, sites)), 2):
        text, swap = repair.text, {one: other, other: one}
        for site in reversed(sites):
            if new := swap.get(repair.entry.at(site)):
                text = f"{text[: site.start]} {new} {text[site.end :]}"
        text = re.sub(r" (?=[\^/)\]])|(?<=[/(\[]) ", "", " ".join(text.split()))
        yield from repair.tried_as(f"exchange {one} and {other}", text)


def _operators(repair: Repair) -> Iterator[Edit]:
    text = repair.text
    for found in re.finditer(r"[*/]", text):
        old, new = found[0], "/" if found[0] == "*" else "*"
        place = ordinal(text.count(old, 0, found.end()))
        yield from repair.tried(f"change the {place} {old} to {new}", *found.span(), new)
        for site in repair.sites("term") if old == "/" else ():
            if site.start < found.start() < site.end:
                below = text[found.end() : site.end].strip()
                words = f"put brackets round the denominator {below}"
                yield from repair.tried(words, found.end(), site.end, f"({below})")
    # In F/6EI (l - x) the bracket was read as part of the denominator.
    for site in repair.sites("factor"):
        if re.search(r"/.*[^-+*/(\[<⟨ ] ?$", text[: site.start]):
            words = f"end the denominator with a * before {repair.named(site)}"
            yield from repair.tried(words, site.start, site.start, "* ")


def _is_believable(old: str, new: str) -> bool:
    """One digit mistyped, two exchanged, a point moved; or a constant that a formula may have."""
    typed, meant = (re.sub(r"[eE].*|\.", "", number).lstrip("0") for number in (old, new))
    if len(typed) == len(meant) and sum(a != b for a, b in zip(typed, meant, strict=True)) < 2:
        return True
    shorter, longer = sorted((typed, meant), key=len)
    dropped = any(longer[:k] + longer[k + 1 :] == shorter for k in range(len(longer)))
    return dropped or sorted(typed) == sorted(meant) or _is_plain(new)


def _is_plain(number: str) -> bool:
    """Whether a formula might hold the number: 47, 384 and 0.125, but not 2897."""
    value = Fraction(number)
    return all(n < 100 or not (2 * 3 * 5 * 7) ** 12 % n for n in value.as_integer_ratio()) and (
        "." not in number or value.denominator < 20
    )


def _near(number: int, most: int) -> list[int]:
    options = {*range(most + 1), number - 1, number + 1} - {number, -1}
    return sorted(options, key=lambda n: (abs(n - number), n))


def _like(value: Real, numeral: str, noise: Real = 0, fewest: int = 3) -> str:
    """The value to as many significant digits as the numeral has, unless those are too few."""
    known = int(-mp.log10(noise)) if noise else PRECISION
    digits = max(min(len(Decimal(numeral).as_tuple().digits), known), fewest)
    rounded = Decimal(mp.nstr(value, digits, strip_zeros=False))
    if "e" in numeral.lower() or not -7 < rounded.adjusted() < 9:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:.{max(digits - 1 - rounded.adjusted(), 0)}f}"

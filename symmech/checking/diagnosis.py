"""The likely slip behind an entry that differs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sympy import Expr, Rational, S, pi, sqrt

from symmech.algebra.budget import within_budget
from symmech.algebra.precision import mp
from symmech.checking.draft import Edit, spliced
from symmech.checking.edits import single_edits
from symmech.checking.points import value_at
from symmech.checking.setting import Setting
from symmech.checking.verdict import Finding, Judge, Sample, has_wrong_unit, judge
from symmech.checking.where import inequality
from symmech.errors import InputError, SymmechError
from symmech.notation.dimensions import dimension_of
from symmech.notation.text import text
from symmech.numeric import precise

_CALLS = 4_000_000
_SHORT = 120  # characters; the search on such an entry is too short to need a budget
_MOST_TRIES = 12  # edits that are checked in full
_CONVENTIONS = {
    "deflection": "Deflections are positive upward here; the source may take downward as positive.",
    "displacement": "Displacements are positive along the axes here, with y upward; the source "
    "may take downward as positive.",
    "slope": "Slopes are positive anticlockwise here; the source may take downward deflection as "
    "positive.",
    "reaction_moment": "Reaction moments are positive anticlockwise here.",
    "moment": "Bending moments are positive sagging here.",
    "shear": "Shear force follows V = dM/dx here.",
}


def diagnose(setting: Setting, finding: Finding, shown: Sample) -> tuple[str, str | None]:
    """A few sentences, and the corrected entry if one was found and checked."""
    sentences: list[str] = []
    corrected: list[str] = []

    if setting.changed:  # an edit could be checked for these values only
        right = "It is right for the given values, but not in general."
        return " ".join([right, *_gap(setting, shown)]), None

    def search() -> None:
        sentences.extend(_dimensions(setting))
        if has_wrong_unit(setting):
            return
        assert finding.witness is not None
        for sentence, edit in _causes(setting, finding.witness):
            sentences.append(sentence)
            corrected.extend([edit] if edit else [])

    if len(setting.entry.text) > _SHORT:
        within_budget(search, _CALLS)
    else:
        search()
    sentences.extend(_partly(setting, finding) if not corrected else [])
    sentences.extend([] if has_wrong_unit(setting) else _gap(setting, shown))
    return " ".join(sentences), next(iter(corrected), None)


def _holds(setting: Setting, edited: str) -> bool:
    with suppress(SymmechError):
        return judge(replace(setting, entry=replace(setting.entry, text=edited))).holds
    return False


def _causes(setting: Setting, witness: Sample) -> Iterator[tuple[str, str | None]]:
    ratio = _constant_ratio(setting, witness)
    factor = None if ratio is None else _simple_factor(ratio, setting)
    if factor == -1:
        quantity = setting.result.quantity
        hint = next((words for key, words in _CONVENTIONS.items() if key in quantity), "")
        hint = "" if "stress" in quantity else hint
        yield f"It has the opposite sign. {hint}".strip(), None
    elif factor is not None and abs(factor) in (pi / 180, 180 / pi):
        slip = "radians given as degrees" if abs(factor) < 1 else "degrees given as radians"
        if factor < 0:
            slip += ", with the opposite sign"
        yield f"It is the value in {slip}.", None
    elif factor is not None:
        yield f"It is off by a constant factor: {text(factor)} times the derived one.", None
    elif ratio is not None and setting.symbols and abs(ratio - 1) > 1e-5:
        yield (
            f"It is off by a constant factor: {mp.nstr(ratio, 6)} times the derived one.",
            None,
        )
    edit = _first_repair(setting, witness)
    if edit and setting.entry.is_measure:
        yield f"It should read {edit.text}.", edit.text
    elif edit:
        yield f"One edit makes it right: {edit.words}, to give {edit.text}.", edit.text
    elif factor is not None and not setting.entry.is_measure:
        scaled = f"{'-' if factor == -1 else f'({text(1 / factor)}) '}({setting.entry.text})"
        if _holds(setting, scaled):
            yield f"It should read {scaled}.", scaled
    elif factor is None:
        yield from _from_other_end(setting)


def _from_other_end(setting: Setting) -> Iterator[tuple[str, str]]:
    """Tables differ in which end they measure from, as well as in their signs."""
    entry, span = setting.entry, setting.entry.solution.span()
    if not span or span[1] not in entry.expr.free_symbols:
        return
    x, back = span[1].name, f"{text(span[2])} - {span[1].name}"
    turned = entry.text
    for site in sorted(entry.sites, key=lambda site: -site.start):
        if site.kind == "symbol" and entry.at(site) == x:
            turned = spliced(turned, site.start, site.end, f"({back})")
    for edited, more in ((turned, ""), (f"-({turned})", ", and has the opposite sign")):
        if _holds(setting, edited):
            yield f"It measures {x} from the other end{more}. Here it is {edited}.", edited
            return


def _first_repair(setting: Setting, witness: Sample) -> Edit | None:
    for count, edit in enumerate(single_edits(setting, witness)):
        if _holds(setting, edit.text):
            return edit
        if count == _MOST_TRIES:
            break
    return None


def _constant_ratio(setting: Setting, witness: Sample) -> Any:
    """printed / derived, if that is the same at every point tried."""
    if not (witness.derived and witness.printed and mp.isfinite(witness.gap)):
        return None
    sampler = Judge(setting)
    rounding = setting.leeway if len(setting.entry.decimals) > 1 else 0
    slack = max(setting.noise, rounding, 1e-6 if sampler.slow else 1e-25)
    with mp.workdps(50):
        ratio = witness.printed / witness.derived
        for sample in sampler.samples(sampler.whole, 8, closely=False):
            if not abs(sample.printed - ratio * sample.derived) <= slack * abs(sample.printed):
                return None
    return ratio


def _simple_factor(ratio: Any, setting: Setting) -> Expr | None:
    slack = setting.leeway
    angular = setting.dimension is None or setting.dimension.angle or not setting.dimension.force
    likeliest = [S.One, pi / 180, 180 / pi] if angular else [S.One]
    usual = likeliest + [
        S(n) ** side for n in (2, 3, 4, 12, 60, pi, 2 * pi, sqrt(2)) for side in (1, -1)
    ]
    usual += [S(10) ** n for n in range(-12, 13)]
    with mp.workdps(50):
        exact = Rational(mp.nstr(ratio, 30)).limit_denominator(10**4 if slack < 1e-9 else 100)
        if slack < 1e-9:
            usual.append(abs(exact))
        elif not setting.entry.is_measure and abs(ratio / (precise.to_mpf(exact) or 1) - 1) < 1e-25:
            return None if exact == 1 else exact
        for factor in filter(None, usual):
            size = precise.to_mpf(factor)
            # A coarse number would match some factor by chance.
            allowed = slack if factor in likeliest else min(slack, 0.01)
            if abs(abs(ratio) - size) <= allowed * 1.000001 * max(size, abs(ratio)):
                found = factor if ratio > 0 else -factor
                return None if found == 1 else found
    return None


def _dimensions(setting: Setting) -> Iterator[str]:
    """Only where the problem's own numbers cannot be hiding a dimension."""
    entry = setting.entry
    if not entry.query.units and (setting.values or not _is_homogeneous(setting)):
        return
    try:
        size = entry.dimension()
    except InputError as error:
        yield f"Its dimensions are inconsistent: {str(error).partition('. ')[0]}."
        return
    wanted = setting.dimension
    unlike = None not in (size, wanted) and size != wanted and entry.marked.free_symbols
    if unlike or has_wrong_unit(setting):
        yield f"Its dimensions are inconsistent: it is {size}, and must be {wanted}."


def _is_homogeneous(setting: Setting) -> bool:
    try:
        size = dimension_of(setting.derived, setting.entry.solution.scope.dimensions)
    except InputError:
        return False
    return size in (None, setting.dimension) or setting.dimension is None


def _partly(setting: Setting, finding: Finding) -> Iterator[str]:
    """Says where a wrong entry is right."""
    entry, values = setting.entry, setting.entry.solution.scope.values
    right = [cell for cell in finding.cells if cell.remainder == 0]
    if right and not has_wrong_unit(setting):
        cuts = [fact for fact in right[0].facts if fact not in setting.facts]
        sides = " and ".join(map(inequality, cuts))
        if len(right) == 1 and len(sides) < 80:
            yield f"It is right only where {sides}; limit it with `where`."
        else:
            yield "It is right on only part of the range; limit it with `where`."
    elif not setting.values and values and setting.symbols <= values.keys():
        with mp.workdps(50):
            printed, derived = value_at(entry.expr, values), value_at(setting.derived, values)
            if abs(printed - derived) <= setting.leeway * abs(derived):
                yield "It is right for the given values, but not in general."


def _gap(setting: Setting, sample: Sample) -> Iterator[str]:
    if mp.isnan(sample.printed):
        yield "It has no real value at some points."
    elif not mp.isfinite(sample.gap):
        yield "Only one of the two is finite."
    elif not sample.derived:
        yield f"The derived value is zero{' at the counterexample' if sample.point else ''}."
    else:
        share = abs(sample.gap / sample.derived)
        size = (
            f"{float(share * 100):.3g}% of" if 1e-6 < share < 10 else f"{mp.nstr(share, 3)} times"
        )
        place = " at the counterexample" if setting.symbols or setting.changed else ""
        yield f"The gap{place} is {size} the derived value."

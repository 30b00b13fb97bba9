"""The likely slip behind an entry that differs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from sympy import Expr, Rational, S, pi, sqrt

from symmech.algebra.budget import within_budget
from symmech.algebra.precision import Real, mp
from symmech.checking.comparison import Comparison
from symmech.checking.edits import single_edits
from symmech.checking.points import value_at
from symmech.checking.repair import Edit, spliced
from symmech.checking.verdict import Judge, Judgement, Trial, has_wrong_unit, judge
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


def diagnose(comparison: Comparison, judgement: Judgement, shown: Trial) -> tuple[str, str | None]:
    """A few sentences, and the corrected entry if one was found and checked."""
    sentences: list[str] = []
    corrected: list[str] = []

    if comparison.changed:  # an edit could be checked for these values only
        right = "It is right for the given values, but not in general."
        return " ".join([right, *_gap(comparison, shown)]), None

    def search() -> None:
        sentences.extend(_dimensions(comparison))
        if has_wrong_unit(comparison):
            return
        assert judgement.witness is not None
        for sentence, edit in _causes(comparison, judgement.witness):
            sentences.append(sentence)
            corrected.extend([edit] if edit else [])

    if len(comparison.entry.text) > _SHORT:
        within_budget(search, _CALLS)
    else:
        search()
    sentences.extend(_partly(comparison, judgement) if not corrected else [])
    sentences.extend([] if has_wrong_unit(comparison) else _gap(comparison, shown))
    return " ".join(sentences), next(iter(corrected), None)


def _holds(comparison: Comparison, edited: str) -> bool:
    with suppress(SymmechError):
        return judge(replace(comparison, entry=replace(comparison.entry, text=edited))).holds
    return False


def _causes(comparison: Comparison, witness: Trial) -> Iterator[tuple[str, str | None]]:
    ratio = _constant_ratio(comparison, witness)
    factor = None if ratio is None else _simple_factor(ratio, comparison)
    if factor == -1:
        quantity = comparison.result.quantity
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
    elif ratio is not None and comparison.symbols and abs(ratio - 1) > 1e-5:
        yield (
            f"It is off by a constant factor: {mp.nstr(ratio, 6)} times the derived one.",
            None,
        )
    edit = _first_repair(comparison, witness)
    if edit and comparison.entry.is_measure:
        yield f"It should read {edit.text}.", edit.text
    elif edit:
        yield f"One edit makes it right: {edit.words}, to give {edit.text}.", edit.text
    elif factor is not None and not comparison.entry.is_measure:
        scaled = f"{'-' if factor == -1 else f'({text(1 / factor)}) '}({comparison.entry.text})"
        if _holds(comparison, scaled):
            yield f"It should read {scaled}.", scaled
    elif factor is None:
        yield from _from_other_end(comparison)


def _from_other_end(comparison: Comparison) -> Iterator[tuple[str, str]]:
    """Tables differ in which end they measure from, as well as in their signs."""
    entry, span = comparison.entry, comparison.entry.solution.span()
    if not span or span[1] not in entry.expr.free_symbols:
        return
    x, back = span[1].name, f"{text(span[2])} - {span[1].name}"
    turned = entry.text
    for site in sorted(entry.sites, key=lambda site: -site.start):
        if site.kind == "symbol" and entry.at(site) == x:
            turned = spliced(turned, site.start, site.end, f"({back})")
    for edited, more in ((turned, ""), (f"-({turned})", ", and has the opposite sign")):
        if _holds(comparison, edited):
            yield f"It measures {x} from the other end{more}. Here it is {edited}.", edited
            return


def _first_repair(comparison: Comparison, witness: Trial) -> Edit | None:
    for count, edit in enumerate(single_edits(comparison, witness)):
        if _holds(comparison, edit.text):
            return edit
        if count == _MOST_TRIES:
            break
    return None


def _constant_ratio(comparison: Comparison, witness: Trial) -> Real:
    """printed / derived, if that is the same at every point tried."""
    if not (witness.derived and witness.printed and mp.isfinite(witness.gap)):
        return None
    tester = Judge(comparison)
    rounding = comparison.allowed_error if len(comparison.entry.decimals) > 1 else 0
    slack = max(comparison.noise, rounding, 1e-6 if tester.slow else 1e-25)
    with mp.workdps(50):
        ratio = witness.printed / witness.derived
        for trial in tester.trials(tester.whole, 8, closely=False):
            if not abs(trial.printed - ratio * trial.derived) <= slack * abs(trial.printed):
                return None
    return ratio


def _simple_factor(ratio: Real, comparison: Comparison) -> Expr | None:
    slack = comparison.allowed_error
    angular = (
        comparison.dimension is None or comparison.dimension.angle or not comparison.dimension.force
    )
    likeliest = [S.One, pi / 180, 180 / pi] if angular else [S.One]
    usual = likeliest + [
        S(n) ** side for n in (2, 3, 4, 12, 60, pi, 2 * pi, sqrt(2)) for side in (1, -1)
    ]
    usual += [S(10) ** n for n in range(-12, 13)]
    with mp.workdps(50):
        exact = Rational(mp.nstr(ratio, 30)).limit_denominator(10**4 if slack < 1e-9 else 100)
        if slack < 1e-9:
            usual.append(abs(exact))
        elif (
            not comparison.entry.is_measure
            and abs(ratio / (precise.to_mpf(exact) or 1) - 1) < 1e-25
        ):
            return None if exact == 1 else exact
        for factor in filter(None, usual):
            size = precise.to_mpf(factor)
            # A coarse number would match some factor by chance.
            allowed = slack if factor in likeliest else min(slack, 0.01)
            if abs(abs(ratio) - size) <= allowed * 1.000001 * max(size, abs(ratio)):
                found = factor if ratio > 0 else -factor
                return None if found == 1 else found
    return None


def _dimensions(comparison: Comparison) -> Iterator[str]:
    """A sentence on wrong dimensions, unless the problem's own numbers may be hiding one."""
    entry = comparison.entry
    if not entry.query.units and (comparison.values or not _is_homogeneous(comparison)):
        return
    try:
        size = entry.dimension()
    except InputError as error:
        yield f"Its dimensions are inconsistent: {str(error).partition('. ')[0]}."
        return
    wanted = comparison.dimension
    unlike = None not in (size, wanted) and size != wanted and entry.marked.free_symbols
    if unlike or has_wrong_unit(comparison):
        yield f"Its dimensions are inconsistent: it is {size}, and must be {wanted}."


def _is_homogeneous(comparison: Comparison) -> bool:
    try:
        size = dimension_of(comparison.derived, comparison.entry.solution.scope.dimensions)
    except InputError:
        return False
    return size in (None, comparison.dimension) or comparison.dimension is None


def _partly(comparison: Comparison, judgement: Judgement) -> Iterator[str]:
    """Says where a wrong entry is right."""
    entry, values = comparison.entry, comparison.entry.solution.scope.values
    right = [cell for cell in judgement.cells if cell.remainder == 0]
    if right and not has_wrong_unit(comparison):
        cuts = [fact for fact in right[0].facts if fact not in comparison.facts]
        sides = " and ".join(map(inequality, cuts))
        if len(right) == 1 and len(sides) < 80:
            yield f"It is right only where {sides}; limit it with `where`."
        else:
            yield "It is right on only part of the range; limit it with `where`."
    elif not comparison.values and values and comparison.symbols <= values.keys():
        with mp.workdps(50):
            printed, derived = value_at(entry.expr, values), value_at(comparison.derived, values)
            if abs(printed - derived) <= comparison.allowed_error * abs(derived):
                yield "It is right for the given values, but not in general."


def _gap(comparison: Comparison, trial: Trial) -> Iterator[str]:
    if mp.isnan(trial.printed):
        yield "It has no real value at some points."
    elif not mp.isfinite(trial.gap):
        yield "Only one of the two is finite."
    elif not trial.derived:
        yield f"The derived value is zero{' at the counterexample' if trial.point else ''}."
    else:
        share = abs(trial.gap / trial.derived)
        size = (
            f"{float(share * 100):.3g}% of" if 1e-6 < share < 10 else f"{mp.nstr(share, 3)} times"
        )
        place = " at the counterexample" if comparison.symbols or comparison.changed else ""
        yield f"The gap{place} is {size} the derived value."

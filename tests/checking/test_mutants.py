"""Every symbolic claim in the bundled derivations, corrupted by one token."""

import random
import re

import sympy

import symmech as sm
from symmech.checking.comparison import comparisons
from symmech.checking.parts import parts
from symmech.checking.points import Region
from symmech.files.library import bundled

TOKEN = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?|[^\W\d][\w']*|[-+]")


def comparison_of(solution, claim):
    analysis = solution._analysis
    return next(comparisons(analysis, parts(analysis, claim)[0].claim))


def symbolic_claims(names):
    for name in names:
        problem = sm.load(name)
        claims = [c for c in problem.claims if isinstance(c.printed, str) and not c.expect]
        solution = problem.solve() if claims else None
        for claim in claims:
            comparison = comparison_of(solution, claim)
            if comparison.entry.expr.free_symbols:
                yield name, solution, claim, comparison


def mutant(text, symbols, rng):
    """One coefficient, exponent, sign or symbol changed."""
    tokens = [t for t in TOKEN.finditer(text) if not t[0][0].isalpha() or t[0] in symbols]
    token = rng.choice(tokens) if tokens else None
    if token is None or (token[0] in symbols and len(symbols) < 2):
        return f"2 {text}"
    old = token[0]
    if old in symbols:
        new = rng.choice(sorted(symbols - {old}))
    elif old in "+-":
        new = "+" if old == "-" else "-"
    elif not old.isdigit():
        new = f"{float(old) * rng.choice([0.5, 1.7, 10]):.4g}"
    elif text[: token.start()].endswith("^"):
        new = str(int(old) + rng.choice([-1, 1] if int(old) else [1]))
    else:
        new = str(
            rng.choice([int(old) + 1, max(int(old) - 1, 1), 2 * int(old), int(old[::-1]) + 3])
        )
    return text[: token.start()] + new + text[token.end() :]


def differs_in_value(comparison, other):
    """By SymPy's own evaluation of the two entries, which the checker does not use."""
    allowed = 0.02 if comparison.entry.decimals or comparison.tolerance else 1e-25
    symbols = comparison.symbols | other.symbols
    for point in Region(comparison.facts, symbols).points(10):
        right, wrong = (sympy.N(s.printed.xreplace(point), 40) for s in (comparison, other))
        if not wrong.is_finite or abs(wrong - right) > allowed * abs(right) + 1e-60:
            return True
    return False


def outcomes(names, seed):
    """For each mutant that differs in value: its name, whether it passed, and was repaired."""
    for name, solution, claim, comparison in symbolic_claims(names):
        rng = random.Random(f"{seed} {name} {claim.printed}")
        options = {"where": claim.where, "tolerance": claim.tolerance}
        for _ in range(20):
            text = mutant(comparison.entry.text, comparison.entry.speller.symbols, rng)
            try:
                other = comparison_of(solution, sm.Claim(claim.quantity, text, **options))
            except sm.SymmechError:
                continue  # it divides by zero, say
            if other.values == comparison.values and differs_in_value(comparison, other):
                found = solution.check(claim.quantity, text, **options)
                repaired = found.corrected is not None and found.corrected in found.diagnosis
                repaired = repaired and solution.check(claim.quantity, found.corrected, **options)
                yield f"{name}: {claim.quantity} = {text}", bool(found), bool(repaired)
                break


def test_no_mutant_passes_and_most_are_repaired():
    found = list(outcomes(bundled(), seed=0))
    assert len(found) > 100
    assert [name for name, passed, _ in found if passed] == []
    assert sum(repaired for _, _, repaired in found) >= 0.9 * len(found)

"""Textbook frames in symbols, beside `sympy.integrate` on the same energy; and larger ones."""

from __future__ import annotations

from itertools import combinations_with_replacement

import sympy
from sympy import Dummy, Expr

import symmech as sm
from benchmarks.timing import best_time, ms, table
from symmech.files.decoding import read_text
from symmech.files.library import locate
from symmech.frames.energy import MemberTerm
from symmech.frames.integrands import integrand

CASES = {
    "shigley-4-11": ("B", "y"),
    "shigley-4-12": ("B", "z"),
    "quarter-ring": ("B", "x"),
    "thick-half-ring": ("A", "x"),
    "curved-cantilever": ("B", "z"),
    "portal-frame": ("B", "x"),
    "three-bar-truss": ("D", "y"),
    "closed-ring": ("B", "y"),
    "two-hinged-arch": ("C", "y"),
}


def _text(name: str) -> str:
    """The problem without its claims and abbreviations, which SymPy is spared too."""
    text = read_text(locate(name)).split("[[claims]]")[0].split("[let]")[0]
    held = 'supports = [{ type = "fixed", at = "D" }]\n'
    return text if "supports" in text else held + text


def _by_sympy(text: str, node: str, direction: str) -> tuple[float, float]:
    """SymPy is handed the internal forces. It integrates; then differentiates and solves."""
    solution = sm.loads(text).solve()
    work, load = solution._analysis.work, Dummy("Q", real=True)
    redundants = {state: Dummy("X", real=True) for state in work.redundants.values()}
    dummy = work.statics.under([solution._analysis.unit_load(node, False, direction)])
    weights = {work.applied: 1, dummy: load, **redundants}
    densities = []
    for term in work.terms:
        assert isinstance(term, MemberTerm)
        path = term.element.path
        one = integrand(solution._analysis.movements.tidier, solution._analysis.labels, term)
        first, second = (
            sum(read(s).expr * w for s, w in weights.items()) for read in (one.first, one.second)
        )
        density = first * second * path.scale.expr / (2 * term.store.stiffness)
        densities.append((density, (path.along.t, 0, path.along.end.expr)))

    def energy() -> Expr:
        return sum(sympy.integrate(*density) for density in densities)

    def whole() -> Expr:
        stored = energy()
        unknowns = list(redundants.values())
        conditions = [stored.diff(unknown).subs(load, 0) for unknown in unknowns]
        solved = sympy.solve(conditions, unknowns, simplify=False) if unknowns else {}
        return sympy.factor(stored.diff(load).subs(load, 0).subs(solved))

    return best_time(energy, 2), best_time(whole, 1)


def _integrals(text: str, node: str, direction: str) -> float:
    """The same integrals by symmech, from the same internal forces."""
    times = []
    for _ in range(5):
        solution = sm.loads(text).solve()
        work = solution._analysis.work
        dummy = work.statics.under([solution._analysis.unit_load(node, False, direction)])
        states = [work.applied, dummy, *work.redundants.values()]
        pairs = list(combinations_with_replacement(states, 2))
        for term in work.terms:  # SymPy is handed the stiffnesses and the forces too
            assert isinstance(term, MemberTerm) and term.store.stiffness
            for state in states:
                term.strains(state)
        times.append(best_time(lambda w=work, p=pairs: [w.work(*pair) for pair in p], 1))
    return min(times)


def _storeys(bays: int, storeys: int) -> sm.Frame:
    grid = [(i, j) for i in range(bays + 1) for j in range(storeys + 1)]
    pairs = [((i, j - 1), (i, j)) for i, j in grid if j]
    pairs += [((i - 1, j), (i, j)) for i, j in grid if i and j]
    return sm.Frame(
        nodes={f"N{i}_{j}": (4 * i, 3 * j) for i, j in grid},
        members=[sm.Straight("N{}_{}".format(*a), "N{}_{}".format(*b)) for a, b in pairs],
        supports=[sm.Fixed(f"N{i}_0") for i in range(bays + 1)],
        loads=[sm.Force(f"N0_{storeys}", fx=1000)],
        effects=["bending", "axial"],
        EI=2_000_000,
        EA=600_000_000,
    )


def run() -> None:
    rows = []
    for name, place in CASES.items():
        text = _text(name)
        ours = best_time(lambda: sm.loads(text).solve().displacement(*place))  # noqa: B023
        turns = [(*_by_sympy(text, *place), _integrals(text, *place)) for _ in range(3)]
        integrals, whole, own = map(min, zip(*turns, strict=True))
        rows.append([name, ms(ours), ms(whole), ms(own), ms(integrals), f"{integrals / own:.0f}"])
    heads = ["file to answer", "SymPy, forces to answer", "energy integrals", "sympy.integrate"]
    table(["frame", *heads, "ratio"], rows)
    sizes = [(1, 1), (2, 2), (3, 3), (4, 5)]
    table(
        ["bays x storeys, in numbers", "redundants", "exact sway"],
        (
            [
                f"{b} x {s}",
                3 * b * s,
                ms(
                    best_time(
                        lambda b=b, s=s: _storeys(b, s).solve().displacement(f"N0_{s}", "x"), 2
                    )
                ),
            ]
            for b, s in sizes
        ),
    )

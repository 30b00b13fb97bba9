"""Beams: solving beside SymPy's Beam, growth with size, and numeric functions."""

from __future__ import annotations

import itertools
import statistics
import tracemalloc
from functools import partial

import numpy as np
import sympy
from sympy.physics.continuum_mechanics.beam import Beam as SympyBeam

import symmech as sm
from benchmarks.timing import best_time, ms, side_by_side, table

_FRESH = itertools.count()


def positions(spans: int, own_symbols: bool) -> list[sympy.Expr]:
    """Support positions, in symbols that no earlier run has used."""
    tag = next(_FRESH)
    lengths = [
        sympy.Symbol(f"l{k if own_symbols else 0}_{tag}", positive=True) for k in range(spans)
    ]
    return list(itertools.accumulate(lengths, initial=sympy.S.Zero))


def problem_text(places: list[object], load: str, more: str = "") -> str:
    supports = ", ".join(f'{{ type = "pin", at = "{at}" }}' for at in places)
    return (
        f'kind = "beam"\nlength = "{places[-1]}"\nsupports = [{supports}]\nloads = [{load}]\n{more}'
    )


def ours(text: str, places: list[str]) -> tuple[list[sympy.Expr], sympy.Expr]:
    solution = sm.loads(text).solve()
    return [solution.reaction(at) for at in places], solution.deflection("x")


def uniform(places: list[object]) -> partial[tuple[list[sympy.Expr], sympy.Expr]]:
    tag = next(_FRESH)
    text = problem_text(
        places, f'{{ type = "distributed", down = "w_{tag}" }}', f'EI = "E_{tag} I_{tag}"'
    )
    return partial(ours, text, [str(at) for at in places])


def theirs(spans: int, own_symbols: bool) -> object:
    places = positions(spans, own_symbols)
    e, i, w = sympy.symbols(f"E{next(_FRESH)} I{next(_FRESH)} w{next(_FRESH)}", positive=True)
    beam = SympyBeam(places[-1], e, i)
    reactions = sympy.symbols(f"R0:{spans + 1}")
    for reaction, at in zip(reactions, places, strict=True):
        beam.apply_load(reaction, at, -1)
    beam.apply_load(-w, 0, 0)
    beam.bc_deflection = [(at, 0) for at in places]
    beam.solve_for_reaction_loads(*reactions)
    return beam.reaction_loads, beam.deflection()


def time_ours(spans: int, own_symbols: bool, repeats: int) -> float:
    return min(best_time(uniform(positions(spans, own_symbols)), 1) for _ in range(repeats))


def beside_sympy() -> None:
    rows, ratios = [], []
    for spans, own in [(n, False) for n in (1, 2, 5, 10, 30)] + [(n, True) for n in (2, 3, 4)]:
        peer_once = partial(best_time, partial(theirs, spans, own), 1)
        mine, peer = side_by_side(partial(time_ours, spans, own, 3), peer_once)
        ratios.append(peer / mine)
        name = (
            f"{spans} spans, each its own symbol"
            if own
            else f"{spans} equal span{'s' * (spans > 1)}"
        )
        rows.append((name, ms(mine), ms(peer), f"{ratios[-1]:.0f}"))
    rows.append(("geometric mean", "", "", f"{statistics.geometric_mean(ratios):.0f}"))
    rows.append(("8 spans, each its own symbol", ms(time_ours(8, True, 2)), "not run", ""))
    table(
        ("load, solve, reactions and deflection(x)", "symmech", "SymPy `Beam`", "times faster"),
        rows,
    )


def growth() -> None:
    def point_loads(count: int) -> partial[tuple[list[sympy.Expr], sympy.Expr]]:
        loads = ", ".join(
            f'{{ type = "force", at = {k}, down = {k % 7 + 1} }}' for k in range(1, count + 1)
        )
        return partial(ours, problem_text([0, count + 1], loads), ["0", str(count + 1)])

    cases = {f"{n} numeric spans": uniform(list(range(n + 1))) for n in (20, 200)}
    cases |= {f"{n:,} point loads": point_loads(n) for n in (100, 1000)}
    rows = []
    for name, work in cases.items():
        seconds = best_time(work, 3)
        tracemalloc.start()
        answer = work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append((name, ms(seconds), f"{peak / 1e6:.1f} MB", f"{len(str(answer)):,}"))
    table(("problem", "time", "peak Python heap", "characters in the answer"), rows)


def million_points() -> None:
    text = problem_text(list(range(11)), '{ type = "distributed", down = 1 }', "EI = 1")
    result = sm.loads(text).solve().find("deflection(x)")
    (x,) = result.expr.free_symbols
    functions = (
        result.function("x"),
        sympy.lambdify(x, result.expr.rewrite(sympy.Piecewise), "numpy"),
    )
    points = np.linspace(0, 10, 10**6)
    rows = []
    for name, where in (
        ("in order", points),
        ("shuffled", np.random.default_rng(0).permutation(points)),
    ):
        mine, peer = (best_time(partial(function, where)) for function in functions)
        rows.append((name, ms(mine), ms(peer), f"{peer / mine:.0f}"))
    table(
        ("a million points, 10 spans", "symmech", "`lambdify` of `Piecewise`", "times faster"), rows
    )


def run() -> None:
    beside_sympy()
    growth()
    million_points()

"""The buckling loads and modes of a layout in numbers: exact where they are, else computed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from sympy import Expr, Rational, S, acos, pi, sqrt

from symmech.algebra.computed import Computed, computed, simple_fraction
from symmech.algebra.precision import DIGITS, mp
from symmech.members.homogeneous import Row
from symmech.numeric import precise
from symmech.stability.conditions import conditions, wave_number
from symmech.stability.count import Counter
from symmech.stability.layout import Layout

_NOTHING = mp.mpf(10) ** -60  # beside 1, in a mode worked to over twice as many digits

counter = lru_cache(maxsize=32)(Counter)


@dataclass(frozen=True)
class Root:
    u: Expr
    #: The numbers of the buckling loads that share it: two at a double root.
    shared: range


def root_value(layout: Layout, number: int) -> Any:
    return counter(layout).root(number)


@lru_cache(maxsize=64)
def root(layout: Layout, number: int) -> Root:
    """A closed form is guessed from 50 digits, and kept only if the count confirms it.

    The confirmation is to over 150 digits, and to more when the column's own numbers are long
    enough to bring a root that close to the guess.
    """
    u = Computed(partial(root_value, layout, number))
    longest = max(
        (abs(n.p) * n.q).bit_length() for value in layout.parameters for n in _numbers(value)
    )
    for guess in _guesses(layout, u):
        shared = counter(layout).roots_at(guess, 500 + 4 * longest)
        if number in shared:
            return Root(guess, shared)
    return Root(u, counter(layout).roots_at(u, 150))


def _numbers(value: Expr) -> set[Expr]:
    return {S.One, *value.atoms(Rational)}


def _guesses(layout: Layout, root: Expr) -> list[Expr]:
    multiples = list(dict.fromkeys(span.length * wave_number(span) for span in layout.spans))
    guesses = []
    with mp.workdps(DIGITS):
        u = root.mp_value()
        for unit in (pi, S.One):
            square = simple_fraction((u / precise.to_mpf(unit)) ** 2)
            guesses += [unit * sqrt(square)] if square else []
        for multiple in multiples[:4]:  # spans with one angle give an equation in its cosine
            angle = u * precise.to_mpf(multiple)
            square = simple_fraction(mp.cos(angle) ** 2, 10**6)
            turns = int(mp.nint(angle / mp.pi))
            side = 1 if angle > turns * mp.pi else -1
            if square and (turns or square != 1):
                guesses.append((turns * pi + side * acos(sqrt(square))) / multiple)
    return guesses


@lru_cache(maxsize=64)
def mode(layout: Layout, number: int) -> tuple[Expr, ...]:
    """The four constants of each span."""
    with mp.workdps(DIGITS):
        forms = [_exact(value) for value in mode_values(layout, number)]
    return tuple(
        computed(partial(mode_value, layout, number, k)) if form is None else form
        for k, form in enumerate(forms)
    )


def _exact(value: Any) -> Expr | None:
    if not value:
        return S.Zero
    for unit in (S.One, pi, 1 / pi):
        square = simple_fraction((value / precise.to_mpf(unit)) ** 2, 10**8)
        if square:
            return int(mp.sign(value)) * unit * sqrt(square)
    return None


def mode_value(layout: Layout, number: int, index: int) -> Any:
    return mode_values(layout, number)[index]


def mode_values(layout: Layout, number: int) -> list[Any]:
    """Scaled so that the largest wave has coefficient 1, and the largest bow is positive."""
    return _mode_values(layout, number, (mp.dps // 50 + 3) * 50)


@lru_cache(maxsize=64)
def _mode_values(layout: Layout, number: int, digits: int) -> list[Any]:
    with mp.workdps(digits):
        u = root_value(layout, number)
        angles = {s: u * precise.to_mpf(s.length * wave_number(s)) for s in layout.spans}
        found = conditions(layout, u, precise.to_mpf, lambda s: mp.cos_sin(angles[s])[::-1])
        vectors = _null_space([condition.row for condition in found])
        vector = vectors[root(layout, number).shared.index(number) % len(vectors)]
        largest = max(map(abs, vector))
        vector = [value if abs(value) > _NOTHING * largest else 0 for value in vector]
        size = max(abs(value) for k, value in enumerate(vector) if k % 4 < 2) or largest
        bows = []
        for k, span in enumerate(layout.spans):
            a, b, c, d = vector[4 * k : 4 * k + 4]
            for share in mp.linspace(0, 1, 12):
                cosine, sine = mp.cos_sin(angles[span] * share)
                bows.append(a * sine + b * cosine + c * share * precise.to_mpf(span.length) + d)
        widest = max(map(abs, bows))
        peak = next(bow for bow in bows if abs(bow) > 0.999 * widest)
        return [value / size * mp.sign(peak) for value in vector]


def _null_space(rows: list[Row]) -> list[list[Any]]:
    """Gaussian elimination with partial pivoting; a column with no pivot is free."""
    size, pivots = len(rows), {}
    rows = [{j: v / max(map(abs, row.values())) for j, v in row.items()} for row in rows]
    for column in range(size):
        holding = sorted((row for row in rows if column in row), key=lambda r: -abs(r[column]))
        if holding and abs(holding[0][column]) > _NOTHING:
            best = pivots[column] = holding[0]
            rows = [row for row in rows if row is not best]
            for row in holding[1:]:
                factor = row.pop(column) / best[column]
                row.update({j: row.get(j, 0) - factor * v for j, v in best.items() if j > column})
    free = [column for column in range(size) if column not in pivots]
    if not free:  # a mode that dies away along the column leaves a small pivot, not a zero one
        free = [min(pivots, key=lambda column: abs(pivots[column][column]))]
        del pivots[free[0]]
    vectors = []
    for chosen in free:
        vector = [mp.mpf(column == chosen) for column in range(size)]
        for column, row in reversed(pivots.items()):
            later = mp.fsum(v * vector[j] for j, v in row.items() if j > column)
            vector[column] = -later / row[column]
        vectors.append(vector)
    return vectors

"""Positive definite systems, solved fraction-free (Bareiss).

Roots and sines are taken as independent until the end, since reducing by their relations on the
way makes the coefficients grow exponentially. No leading minor vanishes, so no pivot is tested.
"""

from __future__ import annotations

from collections.abc import Sequence

from symmech.algebra.frac import Frac, Generators, Poly


def solve_definite(
    field: Generators, matrix: Sequence[Sequence[Frac]], right: Sequence[Frac], most_terms: int
) -> list[Frac] | None:
    """None if a minor grows past `most_terms`."""
    found = [field.zero] * len(right)
    for block in _blocks(matrix):
        if any(right[i] for i in block):
            rows = [_cleared([*(matrix[i][j] for j in block), right[i]]) for i in block]
            values = _bareiss(field, rows, most_terms)
            if values is None:
                return None
            for i, value in zip(block, values, strict=True):
                found[i] = value
    return found


def _blocks(matrix: Sequence[Sequence[Frac]]) -> list[list[int]]:
    """The sets of unknowns that are coupled."""
    left, blocks = list(range(len(matrix))), []
    while left:
        block = [left.pop(0)]
        for i in block:
            block += [j for j in left if matrix[i][j]]
            left = [j for j in left if not matrix[i][j]]
        blocks.append(sorted(block))
    return blocks


def _cleared(row: Sequence[Frac]) -> list[Poly]:
    """The row as polynomials with no common factor."""
    parts = [value.parts() for value in row]
    below = parts[0][1]
    for _, den in parts:
        below *= den / below.gcd(den)
    polys = [num * (below / den) for num, den in parts]
    shared = polys[0]
    for poly in polys:
        shared = shared.gcd(poly)
    return [poly / shared for poly in polys]


def _bareiss(field: Generators, rows: list[list[Poly]], most_terms: int) -> list[Frac] | None:
    count, previous = len(rows), field.context.constant(1)
    for k, top in enumerate(rows):
        if max(map(len, top)) > most_terms:
            return None
        for row in rows[k + 1 :]:
            for j in range(k + 1, count + 1):
                row[j] = (top[k] * row[j] - row[k] * top[j]) / previous
        previous = top[k]
    scaled: dict[int, Poly] = {count - 1: rows[-1][count]}  # each unknown times the determinant
    for k in reversed(range(count - 1)):
        rest = rows[k][count] * previous
        for j, value in scaled.items():
            rest -= rows[k][j] * value
        scaled[k] = rest / rows[k][k]
    return [_lowest(field, scaled[k], previous) for k in range(count)]


def _lowest(field: Generators, num: Poly, den: Poly) -> Frac:
    shared = num.gcd(den)  # before the relations can hide it
    return field.quotient(num / shared, den / shared)

"""What the prover calls zero is zero, even for rewritings that hold only for some signs."""

import random

import sympy
from sympy import Abs, Max, Rational, Symbol, cos, log, sin, sqrt

from symmech.checking.proof import cells

A, B = Symbol("a", positive=True), Symbol("b", positive=True)
U = Symbol("u", real=True)


def pair(rng):
    """Two forms that a hasty hand would take to be equal. Some are."""
    p, q = (rng.choice([A, B, U, A - B, B - 2 * A, A + B, U - A, A * U, -A]) for _ in range(2))
    n = Rational(1, rng.choice([2, 3, 4, 6]))
    return rng.choice(
        [
            ((p * q).expand() ** n, p**n * q**n),
            ((p / q) ** n, p**n / q**n),
            ((p**2).expand() ** n, p ** (2 * n)),
            ((p**2).expand() ** n, Abs(p) ** (2 * n)),
            ((p**3).expand() ** n, p ** (3 * n)),
            (sqrt((p**2 * q).expand()), p * sqrt(q)),
            (log((p * q).expand()), log(p) + log(q)),
            (log((p**2).expand()), 2 * log(p)),
            (Abs(p + q), Abs(p) + Abs(q)),
            (Max(p, q), (p + q + Abs(p - q)) / 2),
            (Max(p, q) * q, Max(p * q, q * q)),
            (sqrt(1 - cos(p) ** 2), sin(p)),
            (sqrt((1 + cos(p)) / 2), cos(p / 2)),
            (sin(p + q) * cos(p - q), (sin(2 * p) + sin(2 * q)) / 2),
            (sqrt(p + 2 * sqrt(p * q) + q), sqrt(p) + sqrt(q)),
        ]
    )


def proved_pairs(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        left, right = pair(rng)
        if all(cell.remainder == 0 for cell in cells(left, right, ())):
            for _ in range(12):
                point = {s: sympy.Float(rng.uniform(0.1, 9), 40) for s in (A, B, U)}
                point[U] *= rng.choice([-1, 1])
                assert abs((left - right).xreplace(point).evalf(40)) < 1e-25, (left, right, point)
            yield left, right


def test_proofs_hold_at_random_points():
    assert 30 < len(list(proved_pairs(range(120)))) < 100

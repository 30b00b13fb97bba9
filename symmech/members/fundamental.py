"""The fundamental solutions of z' = A z, where A is constant.

By Cayley and Hamilton exp(A x) is the sum of B_n G_n(x), with B_0 = 1 and B_n = A B_(n-1) + p_n,
where p is the characteristic polynomial. Here p(s) = s^m (s^d + c), so G_0 to G_(d-1) solve
G^(d) + c G = 0, starting as x^n / n! does, and each G_n is the integral of the one before.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sympy import Expr, cos, cosh, sin, sinh

from symmech.algebra.frac import Frac

Matrix = list[list[Frac]]


@dataclass(frozen=True)
class Family:
    """With c = `factor` rate^d and u = rate x, G_n(x) is `functions[n](u)` / rate^n."""

    factor: int
    rate_names: tuple[str, ...]
    functions: Sequence[Callable[[Expr], Expr]]

    @property
    def order(self) -> int:
        return len(self.functions)


_KRYLOV = (
    lambda u: cosh(u) * cos(u),
    lambda u: (cosh(u) * sin(u) + sinh(u) * cos(u)) / 2,
    lambda u: sinh(u) * sin(u) / 2,
    lambda u: (cosh(u) * sin(u) - sinh(u) * cos(u)) / 4,
)
#: By d, and the sign of c.
FAMILIES = {
    (2, 1): Family(1, ("m", "mu"), (cos, sin)),
    (2, -1): Family(-1, ("lambda", "mu"), (cosh, sinh)),
    (4, 1): Family(4, ("beta", "lambda"), _KRYLOV),
}


def resolvent(A: Matrix) -> tuple[list[Matrix], list[Frac]]:
    """The B_n, and p_1 to p_size, by the recurrence of Faddeev and LeVerrier."""
    field, places = A[0][0].field, range(len(A))
    B = [[field.one if i == j else field.zero for j in places] for i in places]
    matrices, coefficients = [], []
    for n in range(1, len(A) + 1):
        matrices.append(B)
        B = [[sum((A[i][k] * B[k][j] for k in places), field.zero) for j in places] for i in places]
        coefficients.append(-sum((B[i][i] for i in places), field.zero) / n)
        for i in places:
            B[i][i] += coefficients[-1]
    return matrices, coefficients

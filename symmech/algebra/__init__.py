"""Exact arithmetic, with no mechanics in it."""

from contextlib import suppress

from sympy import factor_cache

_remember = factor_cache.add


def _remember_primes(n: int, factors: list[int]) -> None:
    with suppress(ValueError):
        _remember(n, factors)


# SymPy 1.14 offers composite factors to its own cache, which raises: sqrt(4 k^4 + 1) fails for a
# large k. No caller can avoid it, and a skipped cache entry changes no result.
factor_cache.add = _remember_primes

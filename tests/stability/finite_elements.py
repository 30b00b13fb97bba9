"""Buckling loads by finite elements, sharing no code or method with the package.

Each stretch is two elements with Hermite cubics and higher polynomial bubbles. The loads are the
eigenvalues of K v = P G v, where K holds the integral of EI y''^2 and G that of y'^2.
"""

from itertools import pairwise

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from scipy.linalg import eigh

_T = Polynomial([0, 1])
_ENDS = [1 - 3 * _T**2 + 2 * _T**3, _T * (1 - _T) ** 2, 3 * _T**2 - 2 * _T**3, _T**2 * (_T - 1)]
_BUBBLES = [Legendre.basis(n, domain=[0, 1]).integ(2, lbnd=0) for n in range(2, 12)]
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def _gram(order):
    values = np.array([f.deriv(order)((_POINTS + 1) / 2) for f in _ENDS + _BUBBLES])
    return (values * _WEIGHTS / 2) @ values.T


_BENDING, _GEOMETRIC = _gram(2), _gram(1)


def buckle(places, stiffnesses, lateral, turning, hinges=()):
    """The loads in rising order, and each mode's deflections at the places.

    `lateral` and `turning` give each place's spring rate: 0 for none, inf for rigid.
    """
    numbers = iter(range(10**6))
    nodes = []  # deflection, slope to the left, slope to the right
    for k in range(2 * len(places) - 1):
        y, slope = next(numbers), next(numbers)
        nodes.append((y, slope, next(numbers) if k % 2 == 0 and k // 2 in hinges else slope))
    elements = [
        [left[0], left[2], right[0], right[1], *(next(numbers) for _ in _BUBBLES)]
        for left, right in pairwise(nodes)
    ]
    size = next(numbers)
    K, G = np.zeros((size, size)), np.zeros((size, size))
    for k, freedoms in enumerate(elements):
        h = float(places[k // 2 + 1] - places[k // 2]) / 2
        scale = np.ones(len(freedoms))
        scale[[1, 3]] = h
        block, scales = np.ix_(freedoms, freedoms), np.outer(scale, scale)
        K[block] += float(stiffnesses[k // 2]) / h**3 * _BENDING * scales
        G[block] += _GEOMETRIC * scales / h
    free = np.ones(size, bool)
    for node, *rates in zip(nodes[::2], lateral, turning, strict=True):
        for freedom, rate in zip(node, map(float, rates), strict=False):
            free[freedom] = np.isfinite(rate)
            K[freedom, freedom] += rate if free[freedom] else 0
    inverses, vectors = eigh(G[np.ix_(free, free)], K[np.ix_(free, free)])
    modes = np.zeros((size, 8))
    modes[free] = vectors[:, :-9:-1]
    return 1 / inverses[:-9:-1], modes[[node[0] for node in nodes[::2]]].T

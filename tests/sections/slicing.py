"""Section properties by slicing and Gauss quadrature, with no use of the package."""

from itertools import pairwise

import numpy as np
from scipy.integrate import quad


def chords(rings, y):
    """The stretches of material at a height, by the even-odd rule."""
    xs = sorted(
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for ring in rings
        for (x0, y0), (x1, y1) in pairwise([*ring, ring[0]])
        if (y0 <= y) != (y1 <= y)
    )
    return list(zip(xs[::2], xs[1::2], strict=True))


class Sliced:
    """`cut(y)` lists the chords, and `levels` the heights at which they change formula."""

    def __init__(self, cut, levels):
        self.cut, self.levels = cut, sorted(set(levels))
        self.area = self.moment(0, 0)
        self.x, self.y = self.moment(1, 0) / self.area, self.moment(0, 1) / self.area
        self.I_x = self.moment(0, 2) - self.area * self.y**2
        self.I_y = self.moment(2, 0) - self.area * self.x**2
        self.I_xy = self.moment(1, 1) - self.area * self.x * self.y

    @classmethod
    def polygon(cls, *rings):
        return cls(lambda y: chords(rings, y), [y for ring in rings for _, y in ring])

    def integral(self, f, start=-np.inf):
        spans = [(max(a, start), b) for a, b in pairwise(self.levels) if b > start]
        return sum(quad(f, a, b, epsabs=1e-10, epsrel=1e-10)[0] for a, b in spans)

    def width(self, y, p=0):
        return sum(b ** (p + 1) - a ** (p + 1) for a, b in self.cut(y)) / (p + 1)

    def moment(self, p, q):
        return self.integral(lambda y: self.width(y, p) * y**q)

    def first_moment(self, start):
        return self.integral(lambda y: (y - self.y) * self.width(y), start)

    def stress(self, y):
        return self.first_moment(y) / self.width(y) / self.I_x

    def shear_factor(self):
        return self.area * self.integral(lambda y: self.stress(y) ** 2 * self.width(y))

    def neutral_radius(self, inner):
        return self.area / self.integral(lambda y: self.width(y) / (inner + y - self.levels[0]))

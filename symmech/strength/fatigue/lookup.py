"""A Kt table as a function of its ratios, so that a formula can hold it while they are symbols."""

from __future__ import annotations

from fractions import Fraction
from inspect import getsource
from typing import Any, ClassVar

from sympy import Expr, Rational

from symmech.algebra.precision import mp
from symmech.numeric import precise
from symmech.numeric.special import Special
from symmech.strength.fatigue.tables import KtTable, table


def interpolated(grids: list[list[float]], cells: list[Any], *ratios: Any) -> Any:
    """Kt for arrays of ratios; NaN outside the table. Self-contained, since it is exported."""
    from itertools import product  # noqa: PLC0415  (exported with it)

    import numpy as np  # noqa: PLC0415  (exported with it)

    sides = []
    for grid, given in zip(map(np.array, grids), ratios, strict=True):
        ratio = np.asarray(given, float)
        for point in grid[np.isfinite(grid)]:
            ratio = np.where(abs(ratio - point) <= 1e-14 * point, point, ratio)
        below = np.clip(np.searchsorted(grid, ratio) - 1, 0, len(grid) - 2)
        low, high = grid[below], grid[below + 1]
        share = np.where(np.isinf(high), 1 - low / ratio, (ratio - low) / (high - low))
        share = np.where((share >= 0) & (share <= 1), share, np.nan)
        sides.append([(below, 1 - share), (below + 1, share)])
    total: Any = 0.0
    for corner in product(*sides):
        weight = np.prod(np.broadcast_arrays(*(share for _, share in corner)), axis=0)
        cell = np.array(cells, float)[tuple(index for index, _ in corner)]
        total = total + np.where(weight == 0, 0, weight * cell)
    return total


class Lookup(Special):
    """Has no value outside its table. Rational ratios give the exact interpolated number."""

    is_positive = True
    latex_name: ClassVar[str] = "K_t"

    @classmethod
    def table(cls) -> KtTable:
        return table(cls.__name__.removeprefix("Kt_"))

    @classmethod
    def eval(cls, *ratios: Expr) -> Expr | None:
        if not all(ratio.is_Rational for ratio in ratios):
            return None
        found = cls.table().read([Fraction(ratio.p, ratio.q) for ratio in ratios])
        return None if found is None else Rational(found.numerator, found.denominator)

    def mp_value(self, *ratios: Any) -> Any:
        found = self.table().read(ratios)
        return mp.nan if found is None else precise.to_mpf(found)

    @classmethod
    def _data(cls) -> tuple[list[list[float]], list[Any]]:
        axes, known = cls.table().axes, cls.table().hundredths
        values = {cell: value / 100 for cell, value in known.items()}
        cells = [
            values[down,]
            if len(axes) == 1
            else [values.get((down, across)) for across in range(len(axes[1].points))]
            for down in range(len(axes[0].points))
        ]
        return [[float(point) for point in axis.points] for axis in axes], cells

    @classmethod
    def _imp_(cls, *ratios: Any) -> Any:
        """What `sympy.lambdify` calls."""
        return interpolated(*cls._data(), *ratios)

    @property
    def python_source(self) -> str:
        grids, cells = self._data()
        lines = (line.partition("  # noqa")[0] for line in getsource(interpolated).splitlines())
        helper = "".join(f"    {line}\n" for line in lines)
        return (
            f"def {type(self).__name__}(*ratios):\n"
            f'    """From {self.table().title}."""\n'
            f"    from math import inf\n    from typing import Any\n\n{helper}\n"
            f"    return interpolated({grids}, {cells}, *ratios)\n"
        )


class Kt_plate_hole_axial(Lookup): ...


class Kt_cross_hole_bending(Lookup): ...


class Kt_shoulder_axial(Lookup): ...


class Kt_shoulder_bending(Lookup): ...


class Kt_shoulder_torsion(Lookup): ...


class Kt_groove_axial(Lookup): ...


class Kt_groove_bending(Lookup): ...


class Kt_groove_torsion(Lookup): ...


LOOKUPS = {cls.__name__.removeprefix("Kt_"): cls for cls in Lookup.__subclasses__()}

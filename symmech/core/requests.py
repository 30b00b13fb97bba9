"""What a problem can ask for besides its quantities: claims to check, and a size to find."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symmech.core.tables import Frozen, listed
from symmech.errors import InputError, quoted


@dataclass(frozen=True)
class Claim(Frozen):
    """A printed formula or number, said to be the value of a query.

    `where` limits it to a range, and `expect` marks a known misprint as "differs".

    >>> import symmech as sm
    >>> claim = sm.Claim("max_moment", "w l^2/8", source="Table 1, case 4")
    >>> beam = sm.load("simple-uniform").replace(claims=[claim])
    >>> [beam.solve().check(c.quantity, c.printed).verdict for c in beam.claims]
    ['proved']
    """

    quantity: str
    printed: Any
    where: str | None = None
    tolerance: Any = None
    source: str | None = None
    expect: str | None = None


@dataclass(frozen=True)
class Size(Frozen):
    """The least (or greatest) value of one symbol that meets every requirement.

    `stock` lists the sizes that can be had, for the query `stock_size`.

    >>> import symmech as sm
    >>> size = sm.Size("w", require=["max_moment <= M"], goal="max")
    >>> sm.load("simple-uniform").replace(size=size).solve().find("w").expr
    8*M/l**2
    """

    unknown: Any
    require: Any
    goal: str = "min"
    stock: Any = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.goal not in ("min", "max"):
            raise InputError(f'goal is "min" or "max", not {quoted(self.goal)}.')
        if not listed(self.require, "require"):
            raise InputError('require is empty. List a limit, as "max_deflection <= 5 mm".')

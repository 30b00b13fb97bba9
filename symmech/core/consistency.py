"""Whether a problem's inputs have the dimensions that their keys need."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from sympy import Expr

from symmech.errors import InputError, located
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, dimension_of, infer
from symmech.notation.display import Measure
from symmech.notation.text import text
from symmech.notation.units import Unit

_USUAL = {"E": dim.STRESS, "G": dim.STRESS, "C": dim.NUMBER, "nu": dim.NUMBER}


@dataclass(frozen=True)
class Entry:
    key: str
    expr: Expr  # with its unit marks
    dimension: Dimension | None


def inferred_dimensions(
    entries: Sequence[Entry], given: Mapping[Expr, Dimension]
) -> dict[Expr, Dimension]:
    known = dict(given)

    def spread() -> None:
        count = -1
        while count != len(known):
            count = len(known)
            for entry in entries:
                with suppress(InputError):
                    infer(entry.expr, entry.dimension, known)

    spread()
    # E I tells only the product, so the usual letters settle the rest.
    for symbol in {s for entry in entries for s in entry.expr.free_symbols}:
        usual = _USUAL.get(symbol.name.rstrip("0123456789").split("_")[0])
        if usual:
            known.setdefault(symbol, usual)
    spread()
    return known


def check_dimensions(
    entries: Sequence[Entry], given: Mapping[Expr, Dimension], measures: Mapping[str, Measure]
) -> None:
    known = inferred_dimensions(entries, given)
    for entry in entries:
        names = sorted(s.name for s in entry.expr.free_symbols if s.name in measures)
        values = ", ".join(f"{name} = {text(measures[name])}" for name in names)
        bare = any(not measures[name].unit.parts for name in names)
        with located(entry.key + (f" (with {values})" if values else "")):
            found = dimension_of(entry.expr, known)
            if found is None or entry.dimension is None or found == entry.dimension:
                continue
            if bare or (not names and entry.expr.free_symbols.isdisjoint(dim.MARKS)):
                raise InputError(
                    f"a bare number stands for {entry.dimension}, but other inputs have units. "
                    "Give it a unit, or leave units out everywhere."
                )
            raise InputError(
                f"the dimension is wrong: this must be {entry.dimension}, and it is {found}. "
                "Correct the unit."
            )


def check_letters(
    entries: Sequence[Entry], units: Sequence[Unit], measures: Mapping[str, Measure]
) -> None:
    """A force of "10 m" was read as a product; but where m is a unit elsewhere, it is a slip."""
    letters = {name for unit in units for name, _ in unit.parts} & {"m", "N"} - set(measures)
    for entry in entries:
        number, rest = entry.expr.as_coeff_Mul()
        if number != 1 and rest.is_Symbol and rest.name in letters:
            raise InputError(
                f'{entry.key}: the unit "{rest}" does not fit here, since this is '
                f"{entry.dimension}. Correct the unit."
            )

"""Splits run-together letters, as in wl or EI, by the names that a problem has."""

from __future__ import annotations

from collections.abc import Iterable

from symmech.errors import InputError, quoted
from symmech.notation.lexer import spelt

_LONGEST = 60  # letters in one run


class Speller:
    """`symbols` may each be written with or without their underscores: R_1 is R1."""

    def __init__(self, symbols: Iterable[str], functions: Iterable[str]) -> None:
        self.symbols = set(symbols)
        self._squeezed: dict[str, list[str]] = {}
        for name in sorted({*self.symbols, "pi", *functions}):
            self._squeezed.setdefault(name.replace("_", ""), []).append(name)

    def name(self, written: str) -> str | None:
        """The one name that these letters spell."""
        word = spelt(written)
        if word.startswith("_") or word.endswith("_"):
            return None
        names = self._squeezed.get(word.replace("_", ""), [])
        return word if word in names else names[0] if len(names) == 1 else None

    def readings(self, written: str) -> list[list[str]]:
        """Up to two ways to cut the letters into names. A name as the problem has it is not cut."""
        if self.name(written) == spelt(written):
            return [[written]]
        if len(written) > _LONGEST:
            return []
        tails: dict[int, list[list[str]]] = {len(written): [[]]}
        for start in reversed(range(len(written))):
            tails[start] = [
                [written[start:end], *rest]
                for end in range(len(written), start, -1)
                if tails[end] and self.name(written[start:end])
                for rest in tails[end]
            ][:2]
        return tails[0]

    def first(self, written: str) -> str | None:
        """The letters of the first name in a run, or None if the run cannot be cut."""
        readings = self.readings(written)
        if len(readings) > 1:
            one, other = (" ".join(self.name(part) or part for part in r) for r in readings)
            raise InputError(
                f'{quoted(written)} is ambiguous: it could be "{one}" or "{other}". Write it '
                "as one of those."
            )
        return readings[0][0] if readings else None

    def stranger(self, written: str) -> str:
        """The fewest letters that keep a run from being cut: the L of wL."""
        size = len(written)
        if size > _LONGEST or (size > 4 and written.islower()):
            return written
        for length in range(1, size):
            for start in range(size - length + 1):
                before, after = written[:start], written[start + length :]
                if written[start] != "_" and all(self.readings(p) for p in (before, after) if p):
                    return written[start : start + length]
        return written

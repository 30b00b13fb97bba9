"""What the solutions of networks and of impacts share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sympy import Expr, Pow, Symbol, ordered

from symmech.algebra.computed import Computed
from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer
from symmech.errors import InputError
from symmech.springs.laws import Node
from symmech.springs.network import Network


class NetworkAnalysis(Analysis):
    _network: Network

    def _name(self, *names: str) -> Symbol:
        return self.scope.symbols.unused(*names)

    def meanings(self) -> Mapping[Any, Any]:
        return self._network.meanings()

    def answer(self, name: str, *arguments: Any) -> Answer:
        """Whatever holds for a structure's rate holds for all that follows from it."""
        answer = super().answer(name, *arguments)
        parts = [answer, *(structure.answer for structure in self._network.structures.values())]
        limits = [*(limit for part in parts for limit in part.limits), *self._reach(answer.expr)]
        self.answers[name, *arguments] = answer = replace(
            answer,
            numeric=answer.expr.has(Computed) or any(part.numeric for part in parts),
            limits=tuple(dict.fromkeys(limits)),
            notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        )
        return answer

    def _reach(self, value: Expr) -> Iterator[tuple[Expr, str]]:
        """A softening law is inverted by a square root, which is real only up to its peak."""
        if self._network.root.rate is None:
            for power in ordered(value.atoms(Pow)):
                square = self.scope.expanded(power.base)
                if (2 * power.exp).is_odd and self.scope.known.sign(square) not in (0, 1):
                    yield square, "the spring must hold the load without snapping through"

    def _model_at(self, numbers: Mapping[Expr, Expr]) -> Any:
        """For a second route. A structure can take numbers only along with its whole problem."""
        return (self.at(numbers) if self._network.structures else self).model

    def _spring(self, number: int) -> Node:
        springs = self._network.root.springs
        if number > len(springs):
            raise InputError(
                f"springs are numbered as they are written, from 1 to {len(springs)}. Ask for one "
                "of those."
            )
        return springs[number - 1]

    def _not_negative(self, value: Expr, words: str) -> tuple[tuple[Expr, str], ...]:
        if self.scope.known.sign(value) == -1:
            raise InputError(f"{words}. Ask for a value in that range.")
        return ((value, words),)

"""What the analyses of networks and of impacts share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sympy import Expr, Pow, ordered

from symmech.algebra.computed import Computed
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem
from symmech.core.quantity import Answer
from symmech.errors import InputError
from symmech.springs.laws import Node
from symmech.springs.network import Network


class NetworkAnalysis(Analysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        turning = getattr(self.model, "turning", False)
        self.network = Network(self.model.element, self.scope, turning)
        self.sheet = self.network.sheet

    def answer(self, name: str, *arguments: Any) -> Answer:
        """Whatever holds for a structure's rate holds for all that follows from it."""
        answer = super().answer(name, *arguments)
        parts = [answer, *(structure.answer for structure in self.network.structures.values())]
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
        if self.network.root.rate is None:
            for power in ordered(value.atoms(Pow)):
                square = self.scope.expanded(power.base)
                if (2 * power.exp).is_odd and self.scope.known.sign(square) not in (0, 1):
                    yield square, "the spring must hold the load without snapping through"

    def model_at(self, numbers: Mapping[Expr, Expr]) -> Any:
        """For a second route. A structure can take numbers only along with its whole problem."""
        return (self.at(numbers) if self.network.structures else self).model

    def spring(self, number: int) -> Node:
        springs = self.network.root.springs
        if number > len(springs):
            raise InputError(
                f"springs are numbered as they are written, from 1 to {len(springs)}. Ask for one "
                "of those."
            )
        return springs[number - 1]

    def not_negative(self, value: Expr, words: str) -> tuple[tuple[Expr, str], ...]:
        if self.scope.known.sign(value) == -1:
            raise InputError(f"{words}. Ask for a value in that range.")
        return ((value, words),)

"""What the solutions of networks and of impacts share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sympy import Expr, Symbol

from symmech.algebra.computed import Computed
from symmech.core.quantity import Answer
from symmech.core.solution import Solution
from symmech.errors import InputError
from symmech.springs.laws import Node
from symmech.springs.network import Network


class NetworkSolution(Solution):
    _network: Network

    def _name(self, *names: str) -> Symbol:
        return self._scope.symbols.unused(*names)

    def _meanings(self) -> Mapping[Any, Any]:
        return self._network.meanings()

    def _answer(self, name: str, *arguments: Any) -> Answer:
        """Whatever holds for a structure's rate holds for all that follows from it."""
        answer = super()._answer(name, *arguments)
        rates = [structure.answer for structure in self._network.structures.values()]
        return replace(
            answer,
            numeric=answer.expr.has(Computed) or any(a.numeric for a in (answer, *rates)),
            limits=tuple(limit for a in (answer, *rates) for limit in a.limits),
        )

    def _spring(self, number: int) -> Node:
        springs = self._network.root.springs
        if number > len(springs):
            raise InputError(
                f"springs are numbered as they are written, from 1 to {len(springs)}. Ask for one "
                "of those."
            )
        return springs[number - 1]

    def _not_negative(self, value: Expr, words: str) -> tuple[tuple[Expr, str], ...]:
        if self._scope.known.sign(value) == -1:
            raise InputError(f"{words}. Ask for a value in that range.")
        return ((value, words),)

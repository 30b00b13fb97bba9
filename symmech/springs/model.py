"""The three kinds of problem, once their inputs are read."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol

from symmech.springs.elements import Element


@dataclass(frozen=True)
class SpringsModel:
    element: Element
    load: Expr
    turning: bool


@dataclass(frozen=True)
class ImpactModel:
    element: Element
    given: Expr  # the mass if `by_mass`, and else the weight
    by_mass: bool
    height: Expr
    velocity: Expr | None  # at contact, where it is given in place of a height
    g: Expr  # zero for a horizontal blow
    t: Symbol


@dataclass(frozen=True)
class TwoMassModel:
    masses: list[Expr]
    rates: list[Expr]
    speeds: list[Expr]
    places: list[Symbol]
    accelerations: list[Symbol]
    t: Symbol
    omega: Symbol

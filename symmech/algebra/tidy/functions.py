"""Logarithms and exponentials as a book groups them.

A `Field` splits them as far as it can, so that equal things cancel. This joins them again.
"""

from __future__ import annotations

from collections.abc import Callable

from sympy import Dummy, Expr, Mul, exp, log

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy.abbreviations import cost


def regrouped(
    value: Frac, tidy: Callable[[Expr], Expr], known: Assumptions
) -> tuple[Frac, dict[Expr, Expr]]:
    """The value with a stand-in for each joined function, and what each stands for."""
    value, quotients = _paired_logarithms(value)
    for name, inside in quotients.items():
        if known.sign(inside - 1) == -1:  # a positive logarithm lets the signs be read
            value, quotients[name] = value.at(name, -value.field(name)), 1 / inside
    names = {name: log(tidy(inside), evaluate=False) for name, inside in quotients.items()}
    for atom in value.denominator.atoms():
        if isinstance(atom, exp):  # a decay, rather than a division by a growth
            name = Dummy("~", positive=True)
            decaying = _replaced(value, atom, 1 / value.field(name))
            if name not in decaying.denominator.atoms():
                value, names[name] = decaying, exp(-atom.args[0])
    return value, names


def _replaced(value: Frac, atom: Expr, new: Frac) -> Frac:
    """Declines where the generator also sits inside another."""
    hidden = any(other != atom and other.has(atom) for other in value.atoms())
    return value if hidden else value.at(atom, new)


def _paired_logarithms(value: Frac) -> tuple[Frac, dict[Expr, Expr]]:
    """Pairs log u with log v as log(u / v), so that no logarithm has a dimension."""
    field, inside = value.field, {}
    logs = [atom for atom in value.atoms() if isinstance(atom, log) and atom.free_symbols]
    if len(logs) < 2:
        return value, {}
    shares = [value.coefficients(atom) for atom in logs]
    if all(len(parts) == 2 for parts in shares) and set(logs).isdisjoint(value.denominator.atoms()):
        powers = [(parts[1] / shares[0][1]).expr for parts in shares]
        if len(logs) > 2 and all(power in (1, -1) for power in powers):  # all join into one
            name = Dummy("~", real=True)
            pairs = list(zip(logs, powers, strict=True))
            joined = sum((field.generator(atom) * int(n) for atom, n in pairs), field.zero)
            whole = Mul(*(atom.args[0] ** n for atom, n in pairs))
            return value + shares[0][1] * (field(name) - joined), {name: whole}
    reference, moved = min(logs, key=lambda atom: cost(atom.args[0])), value
    for atom in logs:
        if atom != reference:
            name = Dummy("~", real=True)
            inside[name] = atom.args[0] / reference.args[0]
            moved = _replaced(moved, atom, field(name) + field.generator(reference))
    if reference in moved.atoms():
        return value, {}
    for constant in [atom for atom in moved.atoms() if isinstance(atom, log)]:
        for name, power in ((name, power) for name in inside for power in (1, -1, 2, -2)):
            folded = moved.at(name, field(name) + field.generator(constant) * power)
            if folded.size < moved.size:
                moved, inside[name] = folded, inside[name] / constant.args[0] ** power
    return moved, inside

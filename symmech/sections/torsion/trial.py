"""A user's own stress function, tested against Poisson's equation and the boundary condition."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Dummy, Expr, Symbol

from symmech.algebra.frac import Frac
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.text import text
from symmech.sections.outline import Curved, Edge
from symmech.sections.shape import Shape
from symmech.sections.torsion import laws
from symmech.sections.torsion.constants import torsion_of
from symmech.sections.torsion.polynomial import (
    FromEquation,
    U,
    V,
    in_own_axes,
    is_polynomial,
    is_uniform,
    laplacian,
    multiplier,
)
from symmech.sections.torsion.theory import Loading

_ALONG = Dummy("s", positive=True)


@dataclass(frozen=True)
class Trial:
    written: Expr
    laplacian: Frac
    #: The symbol that Poisson's equation fixes, and the user's name for the rate of twist.
    constant: Symbol | None
    theta: Symbol | None
    #: Whether it holds no load at all, so that the stress function is a multiple of it.
    is_bare: bool
    is_polynomial: bool


def verified(written: Expr, shape: Shape, model: Loading) -> Trial:
    """Raises an InputError that names the condition which fails."""
    field = shape.scope.field
    phi = field(in_own_axes(written))
    curvature = laplacian(phi)
    if curvature.is_zero() or not is_uniform(curvature):
        raise InputError(
            f"trial: its Laplacian is {text(shape.factored(curvature))[:120]}, and Poisson's "
            "equation needs the constant -2 G theta. Correct it, or remove it to have the solution "
            "derived."
        )
    unit = phi * multiplier(phi)
    _check_edges(shape, unit)

    sizes = size_symbols(shape)
    load = model.twist_rate if model.torque is None else model.torque
    assert load is not None
    own = curvature.expr.free_symbols - sizes - load.free_symbols - model.G.free_symbols
    theta = next((s for s in own if s.name == "theta"), None)
    constants = sorted(own - {theta}, key=str)
    if len(constants) > 1 or any(not _is_linear(curvature, constant) for constant in constants):
        raise InputError(
            "trial: Poisson's equation can fix one constant factor, not "
            f"{', '.join(map(str, constants))}. Write it as B times a function of x, y and the "
            "section's sizes."
        )
    is_bare = not own and curvature.expr.free_symbols <= sizes
    if not constants and not is_bare:
        twist = theta or model.twist_rate
        wanted = model.G * twist if twist is not None else load / torsion_of(shape).constant
        ratio = curvature / field(laws.poisson(wanted))
        if not (ratio - 1).is_zero():
            raise InputError(
                "trial: it is zero on the edge, but its Laplacian is "
                f"{text(shape.factored(ratio))} times the -2 G theta that Poisson's equation "
                "needs. Divide it by that."
            )
    constant = constants[0] if constants else None
    return Trial(written, curvature, constant, theta, is_bare, is_polynomial(unit))


def size_symbols(shape: Shape) -> set[Symbol]:
    """The symbols that the shape's own table holds."""
    entries = (entry for entry in shape.scope.entries if entry.key.startswith(shape.key))
    return {symbol for entry in entries for symbol in entry.expr.free_symbols}


def _is_linear(f: Frac, symbol: Symbol) -> bool:
    return f.is_polynomial_in(symbol) and len(f.coefficients(symbol)) == 2


def _check_edges(shape: Shape, unit: Frac) -> None:
    field = unit.field
    if shape.name == "thin_walled":
        raise InputError("trial: a thin_walled shape has no outline to test it on. Remove it.")
    for loop in shape.loops:
        level = None if loop.hole else field.zero
        for edge in loop.edges:
            x, y = _along(edge)
            value = field(unit.expr.xreplace({U: x, V: y}))
            level = value if level is None else level
            if not (value.diff(_ALONG).is_zero() and (value - level).is_zero()):
                place = ", ".join(shape.scope.show(part, dim.LENGTH) for part in edge.start)
                raise InputError(
                    f"trial: it is not {'constant' if loop.hole else 'zero'} along the edge that "
                    f"starts at ({place}), as a stress function must be. Correct it, or place the "
                    "origin as the section does."
                )
    if shape.loops and is_polynomial(unit):
        return
    # A logarithm or a pole in a hole could meet every condition so far, and tear the section.
    theory = (
        torsion_of(shape)
        if all(len(loop.edges) == 1 for loop in shape.loops) and shape.name != "composite"
        else None
    )
    if isinstance(theory, FromEquation) and not (unit - theory.factor * theory.equation).is_zero():
        raise InputError(
            "trial: it is not zero on the edge, or is not smooth over the whole area that the "
            "edge encloses. Correct it, or remove it to have the solution derived."
        )


def _along(edge: Edge) -> tuple[Expr, Expr]:
    if isinstance(edge, Curved):
        return edge.at(_ALONG)
    x, y = (a + (b - a) * _ALONG for a, b in zip(edge.start, edge.end, strict=True))
    return x, y

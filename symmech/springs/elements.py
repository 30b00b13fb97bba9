"""The keys that describe a spring: one element, or a network of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

from sympy import Expr, S, Symbol

from symmech.algebra.integrals import value_at
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import frozen, listed
from symmech.errors import InputError, located, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.springs.kinks import with_plain_corners
from symmech.springs.structures import Structure, hoisted, read_structure, twists

Y = Symbol("y", real=True)
_FORMS = ("k", "law", "series", "parallel", "structure")
_PLACES = ("at", "direction", "arm")


@dataclass(frozen=True)
class Group:
    series: bool
    parts: tuple[Element, ...]


#: An expression is a force as a function of the deflection y.
Element: TypeAlias = Expr | Structure | Group


@dataclass(frozen=True, kw_only=True)
class Sprung(Problem):
    """A problem about one spring, which exactly one of the first five keys describes."""

    coordinates: ClassVar[tuple[str, ...]] = ("x", "y")

    k: Value = None
    law: Value = None
    series: Any = None
    parallel: Any = None
    structure: Any = None
    at: Value = None
    direction: Value = None
    arm: Value = None

    def __post_init__(self) -> None:
        own = vars(self)
        shared = {key: frozen(own[key]) for key in ("let", "values", "assume", "real")}
        own.update(hoisted(frozen(spring_of(self)), shared), **shared)
        super().__post_init__()


def spring_of(problem: Sprung) -> dict[str, Any]:
    """The keys that describe the spring, as one table."""
    raws = ((key, getattr(problem, key)) for key in (*_FORMS, *_PLACES))
    return {key: raw for key, raw in raws if raw is not None}


def leaves(element: Element) -> Iterator[Expr | Structure]:
    """Each spring, in the order written."""
    if isinstance(element, Group):
        for part in element.parts:
            yield from leaves(part)
    else:
        yield element


def tables(raw: Any) -> Iterator[Mapping[str, Any]]:
    """Every table in a network."""
    if isinstance(raw, Mapping):
        yield raw
        for word in ("series", "parallel"):
            for item in listed(raw.get(word), word):
                yield from tables(item)


def read_element(scope: Scope, raw: Any, turning: bool, key: str = "") -> Element:
    """In a `turning` network, rates are torques per radian."""
    rate = dim.MOMENT if turning else dim.INTENSITY
    if not isinstance(raw, Mapping):
        return scope.positive(raw, rate, key, role="stiffness") * Y
    prefix = f"{key}." if key else ""
    forms = [word for word in _FORMS if word in raw]
    if len(forms) != 1:
        stranger = next((word for word in raw if word not in (*_FORMS, *_PLACES)), None)
        raise InputError(
            f"{key or 'the spring'}: describe it by exactly one of {', '.join(_FORMS)}."
            + (f" {suggest(str(stranger), _FORMS)}" if stranger else "")
        )
    form = forms[0]
    allowed = (form, *_PLACES) if form == "structure" else (form,)
    for word in raw:
        if word not in allowed:
            advice = "It goes with structure." if word in _PLACES else suggest(str(word), allowed)
            raise InputError(f"{key or form}: unknown key {quoted(word)}. {advice}")
    if form == "k":
        return scope.positive(raw["k"], rate, f"{prefix}k", role="stiffness") * Y
    if form == "law":
        return _read_law(scope, raw["law"], turning, f"{prefix}law")
    if form == "structure":
        if turning != (twists(raw) and "arm" not in raw):
            raise InputError(
                f"{prefix}structure: it takes a force, and this network carries a torque. Use "
                "a shaft, or rates in torque per radian."
                if turning
                else f"{prefix}structure: it twists, and the load is a force. Give the lever "
                'that joins them, as  arm = "r".'
            )
        return read_structure(scope, raw, prefix)
    items = listed(raw[form], prefix + form)
    if not items:
        raise InputError(f'{prefix}{form}: it is empty. List its springs, as ["k1", "k2"].')
    parts = [
        read_element(scope, item, turning, f"{prefix}{form}[{n}]")
        for n, item in enumerate(items, 1)
    ]
    return Group(form == "series", tuple(parts)) if len(parts) > 1 else parts[0]


def _read_law(scope: Scope, raw: Any, turning: bool, key: str) -> Expr:
    # The coordinate has the dimension of a length, so a law in an angle cannot be checked.
    if turning and scope.has_units:
        raise InputError(f"{key}: a torsional law takes no units. Give every input as a number.")
    law = scope.read(raw, None if turning else dim.FORCE, key, varying=True)
    if law.has(X) == law.has(Y):
        raise InputError(f'{key}: give the force in terms of the deflection y, as "k y + c y^3".')
    with located(key):
        law = with_plain_corners(law.xreplace({X: Y}), Y, scope)
    try:
        relaxed = value_at(scope.field(law), Y, scope.field.zero, "+").is_zero()
    except ZeroDivisionError:
        relaxed = False
    size = Symbol("y", positive=True)
    if not relaxed or scope.known.sign(law.xreplace({Y: size})) in (S.Zero, -1):
        raise InputError(
            f"{key}: the force must be zero at y = 0, and then rise. Measure y from the free "
            "length."
        )
    return law

"""Strengths, and the factors that turn a specimen's endurance limit into a part's.

The ratios and size factors here are empirical, from chapter 6 of Khurmi and Gupta.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Expr, Rational, S

from symmech.core import inputs
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.core.tables import word_of
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.numeric import precise
from symmech.strength.fatigue.loads import read_factor

#: Each factor's label.
FACTORS = {
    "surface": "k_sur",
    "size": "k_sz",
    "reliability": "k_rel",
    "temperature": "k_temp",
    "impact": "k_imp",
    "other": "k_other",
}
_ENDURANCE_RATIOS = {"steel": "0.5", "cast_steel": "0.4", "cast_iron": "0.35", "non_ferrous": "0.3"}
_STRONGEST = "1400 MPa"  # beyond it the endurance limit no longer rises with the strength
_SIZE_BANDS = (("7.657 mm", "1"), ("50 mm", "0.85"), (None, "0.75"))  # up to each diameter


@dataclass(frozen=True)
class Material:
    #: By "ultimate", "yield" and "endurance"; those in shear only if they were given.
    strengths: Mapping[str, Expr]
    shear_strengths: Mapping[str, Expr]
    stated: frozenset[str]  # the strengths that the user named or gave a value
    estimate: tuple[str, Expr] | None  # the material, and its endurance limit / ultimate strength
    factors: Mapping[str, Expr]
    limits: tuple[tuple[Expr, str], ...]


def read_material(typed: Mapping[str, Value], scope: Scope, diameter: Expr | None) -> Material:
    """`typed` holds the problem's keys."""
    keys = {
        "ultimate": "ultimate_strength",
        "yield": "yield_strength",
        "endurance": "endurance_limit",
    }
    usual = {"ultimate": "S_ut", "yield": "S_y", "endurance": "S_e"}
    strengths: dict[str, Expr] = {}
    shear, stated, estimate = {}, set(), None
    if typed["material"] is not None:
        if typed["endurance_limit"] is not None:
            raise InputError("material: it only estimates endurance_limit. Give one of them.")
        word = word_of(typed["material"], "material", _ENDURANCE_RATIOS)
        estimate = word.replace("non_", "non-").replace("_", " "), Rational(_ENDURANCE_RATIOS[word])
    for name, key in keys.items():
        raw, in_shear = typed[key], typed[f"shear_{key}"]
        if name == "endurance" and estimate:
            strengths[name] = estimate[1] * strengths["ultimate"]
        else:
            strengths[name] = scope.positive(usual[name] if raw is None else raw, dim.STRESS, key)
        if in_shear is not None:
            shear[name] = scope.positive(in_shear, dim.STRESS, f"shear_{key}")
        if raw is not None or in_shear is not None or scope.declares(usual[name]):
            stated.add(name)
    for prefix, group in (("", strengths), ("shear_", shear)):
        for name in ("yield", "endurance"):
            if {name, "ultimate"} <= group.keys() and scope.known.sign(
                group[name] - group["ultimate"]
            ) == 1:
                raise InputError(
                    f"{prefix}{keys[name]}: it is greater than {prefix}ultimate_strength. Correct "
                    "one of them."
                )
    factors, limits = _factors(typed["factors"], scope, diameter)
    if estimate and scope.has_units:
        room = _constant(_STRONGEST, scope) - strengths["ultimate"]
        words = f"the endurance limit cannot be estimated for a strength above {_STRONGEST}"
        if scope.known.sign(room) == -1:
            raise InputError(f"material: {words}. Give endurance_limit instead.")
        limits.append((room, words))
    return Material(strengths, shear, frozenset(stated), estimate, factors, tuple(limits))


def _factors(
    raw: object, scope: Scope, diameter: Expr | None
) -> tuple[dict[str, Expr], list[tuple[Expr, str]]]:
    if not isinstance(raw, Mapping | None):
        raise InputError("factors: expected a table such as { surface = 0.9, size = 0.85 }.")
    factors: dict[str, Expr] = {}
    limits: list[tuple[Expr, str]] = []
    for key, value in (raw or {}).items():
        if key not in FACTORS:
            advice = "Give it as load_factor, in the load's own table."
            advice = advice if "load" in str(key) else suggest(str(key), FACTORS)
            raise InputError(f"factors: unknown key {quoted(key)}. {advice}")
        if key == "size" and value == "table":
            factors[key], limits = _size_factor(diameter, scope)
        else:
            factors[key] = read_factor(value, f"factors.{key}", scope)
    return factors, limits


def _size_factor(diameter: Expr | None, scope: Scope) -> tuple[Expr, list[tuple[Expr, str]]]:
    if diameter is None or not (scope.has_units and diameter.free_symbols <= set(scope.values)):
        raise InputError(
            'factors.size: "table" needs a round section whose diameter has a value with a unit. '
            "Otherwise give the number: 0.85 up to 50 mm, and 0.75 above."
        )
    edges = [S.Zero, *(_constant(edge, scope) for edge, _ in _SIZE_BANDS if edge)]
    band = sum(precise.evaluate(diameter - edge, scope.values) > 0 for edge in edges[1:])
    words = "the size factor was read for another range of diameters"
    limits = [(diameter - edges[band], words)]
    limits += [(edge - diameter, words) for edge in edges[band + 1 :][:1]]
    return Rational(_SIZE_BANDS[band][1]), limits


def _constant(typed: str, scope: Scope) -> Expr:
    return scope.number(inputs.measure(typed))

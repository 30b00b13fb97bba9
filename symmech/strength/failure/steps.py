"""A theory's working: from its limited quantity and its test to the equivalent stress."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from sympy import Expr, Rational, S

from symmech.core import narration
from symmech.core.formula import Formula, greatest
from symmech.core.scope import Scope
from symmech.core.steps import Role, Sentence, Step, Table, say, step
from symmech.core.worksheet import Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.strength.failure.theories import Theory

#: An input: its possible names, its value and its dimension.
Input = tuple[str, Expr, Dimension]
#: The general formulas are verified at these principal stresses, as shares of the strength.
_TRIAL = (Rational(7, 10), Rational(1, 5), Rational(-9, 10))


def as_typed(names: str, value: Expr) -> str:
    """The names for an input: its own, if it is one symbol."""
    return str(value) if value.is_Symbol else names


def principal_names(scope: Scope, suffix: str = "") -> list[str]:
    """Numbered in Roman where the user's own symbols are called sigma_1 or sigma_2."""
    taken = any(scope.symbols.unused(f"sigma_{n}").name != f"sigma_{n}" for n in (1, 2, 3))
    return [f"sigma_{n}{suffix}" for n in (("I", "II", "III") if taken else "123")]


def principal_labels(sheet: Worksheet, values: Iterable[Expr], suffix: str = "") -> list[Formula]:
    """The labels of three principal stresses. A zero keeps its place in a general formula."""
    pairs = zip(principal_names(sheet.scope, suffix), values, strict=True)
    return [Formula(sheet.shown_elsewhere(name, v, dim.STRESS).label) for name, v in pairs]


def _constants(material: Material) -> dict[str, Input]:
    """The material's inputs, by their keys."""
    found = {"strength": ("S_y S" if material.even else "S_t", material.tensile, dim.STRESS)}
    if not material.even:
        found["compressive_strength"] = ("S_c", material.compressive, dim.STRESS)
    found |= {"E": ("E", material.E, dim.STRESS), "nu": ("nu", material.nu, dim.NUMBER)}
    if material.fracture_strain is not None:
        found["fracture_strain"] = ("epsilon_f", material.fracture_strain, dim.NUMBER)
    return {key: (as_typed(names, v), v, size) for key, (names, v, size) in found.items()}


def labelled(sheet: Worksheet, material: Material) -> Material:
    """The same material, with a label for each of its constants."""
    labels = {}
    for key, (names, value, _) in _constants(material).items():
        labels[key] = sheet.label_for(names, value)
        sheet.meanings[labels[key]] = value
    compressive = labels.get("compressive_strength", labels["strength"])
    return Material(labels["strength"], compressive, labels["nu"], labels["E"])


def opening(
    scope: Scope,
    words: Sentence,
    inputs: Iterable[Input],
    material: Material,
    problem: MaterialProblem,
) -> Step:
    """The first step. It says nothing of the material's symbols that the user left out."""
    constants, sheet = _constants(material), Worksheet(scope)
    typed = [one for key, one in constants.items() if getattr(problem, key) is not None]
    idle = {one[1] for one in constants.values() if one not in typed} - set(scope.values)
    visible = copy.copy(scope)
    visible.symbols = copy.copy(scope.symbols)
    visible.symbols.by_name = {k: s for k, s in scope.symbols.by_name.items() if s not in idle}
    given = narration.given(visible, words)
    lines = [sheet.under(given.title, words).record(*one) for one in (*inputs, *typed)]
    new = [line for line in dict.fromkeys(lines) if line.label not in (*scope.let, *scope.values)]
    equations = (*given.equations, *(one for line in new for one in line.equations))
    return replace(given, equations=equations, meanings=sheet.meanings)


def equivalent(
    theory: Theory, principal: Sequence[Formula], material: Material, *floor: Expr
) -> Formula:
    """The equivalent stress in labels: the greatest of the theory's, and of any `floor`."""
    options = [option.written for option in theory.equivalents(principal, material)]
    if theory.mohr:  # the strengths cancel once its line is multiplied out
        options = [
            Formula(option).expr.expand().collect(principal[0].written) for option in options
        ]
    options = list(dict.fromkeys([*floor, *options]))
    return greatest(*options) if len(options) > 1 else Formula(options[0])


def theory_steps(
    theory: Theory, scope: Scope, material: Material, stresses: Sequence[Expr], remark: str
) -> list[Step]:
    """The theory's hypothesis, for the principal `stresses` of one point, or with none for any."""
    sheet = Worksheet(scope)
    named, stress = labelled(sheet, material), scope.symbols.unused(theory.stress_name)
    principal = principal_labels(sheet, stresses or [share * material.tensile for share in _TRIAL])
    reason = say(theory.hypothesis)
    if not material.even and not theory.uneven:
        reason += say(" The compressive strength plays no part in it.")
    words = " If the tension {} comes as near to the limit, the factor of safety is {}.{}"
    heading = sheet.under(theory.title, reason + say(words, stress, named.tensile / stress, remark))
    tests = ("tension test", "compression test")
    rows = zip(theory.names, theory.limited(principal, named), theory.limits(named), strict=True)
    lines = []
    for test, (name, quantity, limit) in zip(tests, rows, strict=False):
        # On a member, tau_max is that of the worst point.
        own = name if name != "tau" else "tau_max" if stresses else "tau_13"
        meaning = quantity.written.xreplace(sheet.meanings)
        lines += [
            heading.state(sheet.shown_elsewhere(own, meaning, theory.dimension).label, quantity),
            heading.record(f"{name}_lim", sheet.value(limit), theory.dimension, limit, test),
        ]
    return sheet.steps(*lines)


def pure_shear_steps(
    theory: Theory, scope: Scope, material: Material, strength: Expr
) -> list[Step]:
    """The condition that this `strength` in pure shear meets."""
    sheet = Worksheet(scope)
    named = labelled(sheet, material)
    shear = sheet.shown_elsewhere(f"S_s_{theory.tag}", strength, dim.STRESS)
    principal = principal_labels(sheet, (strength, S.Zero, -strength))
    heading = sheet.under(
        f"Pure shear ({theory.short})",
        "At failure in pure shear the equivalent tension equals the tensile strength.",
    )
    pairs = zip(principal, (shear, S.Zero, -shear), strict=True)
    case = [heading.state(*pair, role=Role.SUPPOSED) for pair in pairs]
    return sheet.steps(*case, heading.state(equivalent(theory, principal, named), named.tensile))


def comparison(
    scope: Scope,
    material: Material,
    results: Mapping[Theory, Sequence[Expr]],
    judged: Mapping[Theory, Sequence[Sequence[Expr]]],
) -> Step:
    """A table of each theory's equivalent stress, factor of safety and shear strength.

    Each cell is verified by the theory's law, at the principal stresses that it `judged`.
    """
    sheet = Worksheet(scope)
    named, rows, subjects = labelled(sheet, material), [], {}
    pure_shear = principal_labels(sheet, (material.tensile, S.Zero, -material.tensile))
    for row, (theory, values) in enumerate(results.items()):
        points = (principal_labels(sheet, p, f"_{row}_{k}") for k, p in enumerate(judged[theory]))
        stress = greatest(0, *(equivalent(theory, principal, named) for principal in points))
        in_shear = named.tensile**2 / equivalent(theory, pure_shear, named)
        for column, formula in enumerate((stress, named.tensile / stress, in_shear), 1):
            subjects[row, column] = (formula.written,)
        pairs = zip(values, (dim.STRESS, dim.NUMBER, dim.STRESS), strict=True)
        cells = (say("{}", sheet.measure(value, size) or value) for value, size in pairs)
        rows.append((say(theory.short), *cells))
    header = ("Theory", "Equivalent stress", "Factor of safety", "Shear strength")
    return step(
        "The theories side by side",
        "Each gives its own verdict on this stress, and its own strength in pure shear.",
        table=Table(tuple(map(say, header)), tuple(rows), subjects),
        meanings=sheet.meanings,
    )

"""A theory's working: from its limiting quantity and its test to the equivalent stress."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, Max, Rational, S

from symmech.core import narration
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Role, Sentence, Step, equation, say
from symmech.notation import dimensions as dim
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.strength.failure.theories import Theory
from symmech.strength.sheet import Sheet, principal_labels

#: The general formulas are audited at these principal stresses, as shares of the strength.
_TRIAL = (Rational(7, 10), Rational(1, 5), Rational(-9, 10))


def labelled(sheet: Sheet, material: Material) -> Material:
    """The same material, with a symbol for each of its constants."""
    tensile = sheet.known_as(material.tensile, *(("S_y", "S") if material.even else ("S_t",)))
    return replace(
        material,
        tensile=tensile,
        compressive=tensile if material.even else sheet.known_as(material.compressive, "S_c"),
        nu=sheet.known_as(material.nu, "nu"),
        E=sheet.known_as(material.E, "E"),
    )


def _material_lines(sheet: Sheet, material: Material, problem: MaterialProblem) -> list[Equation]:
    """The constants that were given as something other than a symbol."""
    named = labelled(sheet, material)
    constants = [
        (named.tensile, problem.strength, dim.STRESS),
        (named.compressive, None if material.even else problem.compressive_strength, dim.STRESS),
        (named.E, problem.E, dim.STRESS),
        (named.nu, problem.nu, dim.NUMBER),
    ]
    if material.fracture_strain is not None:
        name = sheet.known_as(material.fracture_strain, "epsilon_f")
        constants.append((name, problem.fracture_strain, dim.NUMBER))
    return [
        sheet.line(name, dimension=size)
        for name, raw, size in constants
        if raw is not None and name != sheet.meanings[name]
    ]


def opening(
    sheet: Sheet,
    words: Sentence,
    lines: list[Equation],
    material: Material,
    problem: MaterialProblem,
) -> Step:
    """The first step. It says nothing of the material's symbols that the user left out."""
    scope = copy.copy(sheet.scope)
    scope.symbols = copy.copy(scope.symbols)
    constants = {"strength": material.tensile, "nu": material.nu, "E": material.E}
    idle = {symbol for key, symbol in constants.items() if getattr(problem, key) is None}
    idle -= set(scope.values)
    scope.symbols.by_name = {k: s for k, s in scope.symbols.by_name.items() if s not in idle}
    given = narration.given(scope, words)
    lines = lines + _material_lines(sheet, material, problem)
    own = sheet.step("", (), (line for line in lines if line.sides[0] not in scope.let))
    return replace(given, equations=given.equations + own.equations, meanings=own.meanings)


def general_equivalent(theory: Theory, principal: Sequence[Expr], material: Material) -> Expr:
    """The equivalent stress in terms of the principal stresses, for a labelled material."""
    options = [each.written for each in theory.equivalents(principal, material)]
    options = list(dict.fromkeys(options))
    return options[0] if len(options) == 1 else Max(*options, evaluate=False)


def theory_step(
    theory: Theory, scope: Scope, material: Material, stresses: Sequence[Expr] = ()
) -> Step:
    """For the principal stresses of one point, or with none for any point."""
    sheet = Sheet(scope)
    named = labelled(sheet, material)
    principal = principal_labels(sheet, stresses or [share * material.tensile for share in _TRIAL])
    shear = "tau_max" if stresses else "tau_13"  # on a member, tau_max is that of the worst point

    def define(formula: Expr, *names: str, note: str = "") -> Equation:
        label = sheet.name(formula.xreplace(sheet.meanings), *names)
        return equation(label, formula, note=note or ())

    lines = []
    limits = theory.limits(named)
    sides = ("_t", "_c") if len(limits) > 1 else ("",)
    tests = ("tension test", "compression test")
    for measured, limit, side, test in zip(
        theory.limited(principal, named), limits, sides, tests, strict=False
    ):
        name = theory.symbol + side
        lines.append(define(measured.written, shear if name == "tau" else name))
        lines.append(define(limit, f"{name}_lim", note=test))
    reason = say(theory.hypothesis)
    if not material.even and not theory.uneven:
        reason += say(" The compressive strength plays no part in it.")
    stress = scope.symbols.unused(theory.stress_name)
    reason += say(
        " If the tension {} comes as near to the limit, the factor of safety is {}.",
        stress,
        named.tensile / stress,
    )
    return sheet.step(theory.title, reason, lines)


def shear_step(theory: Theory, scope: Scope, material: Material, strength: Expr) -> Step:
    sheet = Sheet(scope)
    named = labelled(sheet, material)
    shear = sheet.name(strength, f"S_s_{theory.tag}")
    principal = principal_labels(sheet, (strength, S.Zero, -strength))
    general = general_equivalent(theory, principal, named)
    case = zip(principal, (shear, S.Zero, -shear), strict=True)
    lines = [equation(name, value, role=Role.SUPPOSED) for name, value in case]
    return sheet.step(
        f"Pure shear ({theory.short})",
        "At failure in pure shear the equivalent tension equals the tensile strength.",
        [*lines, equation(general, named.tensile)],
    )

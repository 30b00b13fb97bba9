"""The working of a fracture problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sympy import S, pi, sqrt

from symmech.core.steps import Equation, Sentence, Step, chain, equation, say
from symmech.core.worksheet import Line
from symmech.notation.display import label
from symmech.strength.fracture import field

if TYPE_CHECKING:
    from symmech.strength.fracture.solution import FractureSolution


def description(solution: FractureSolution) -> Sentence:
    stress, size = (
        solution._sheet.stated(line.value, line.dimension)
        for line in (solution._stress, solution._size)
    )
    return say(
        "A crack of size {} (half the length of an inner crack, or the depth of an edge crack) "
        "lies across a remote stress {}. The material is linear elastic.",
        size,
        stress,
    )


def intensity(solution: FractureSolution) -> list[Step]:
    sheet, stress, size = solution._sheet, solution._stress, solution._size
    zeta = sheet.label("zeta")
    function = label("Z", zeta)
    wide = field.intensity(stress.label, size.label)
    near = sheet.step(
        "Crack in a wide plate",
        say(
            "Westergaard's function, at a complex distance {} from the tip, frees the crack's "
            "faces, and tends to {} at the tip.",
            zeta,
            sheet.line("K_0", wide, solution._intensity.dimension).label / sqrt(2 * pi * zeta),
        ),
        [
            stress,
            size,
            equation(function, field.westergaard(stress.label, size.label, zeta)),
            sheet.line("K_0", wide, solution._intensity.dimension),
        ],
    )
    reason = "The geometry factor corrects this for the part's own shape."
    if solution._beta.value == 1:
        reason = "The part is taken as wide, so the geometry factor is 1."
    if solution._opening != stress.label:
        reason += " Compression closes the crack."
    lines = [*[solution._beta] * (solution._beta.value != 1), solution._intensity]
    return [near, sheet.step("Stress intensity", reason, lines)]


def critical(solution: FractureSolution) -> list[Step]:
    reason = "The crack runs when the stress intensity reaches the toughness."
    lines = [solution._toughness, solution._critical]
    return [*intensity(solution), solution._sheet.step("Onset of fracture", reason, lines)]


def safety(solution: FractureSolution, against: str, line: Line) -> list[Step]:
    sheet = solution._sheet
    if against == "yield":
        reason = "Away from the crack, the stress may rise to the yield strength."
        return [sheet.step("Against yield", reason, [solution._stress, solution._strength, line])]
    reason = (
        "The stress intensity, which is in proportion to the stress, may rise to the toughness."
    )
    return [
        *intensity(solution),
        sheet.step("Against fracture", reason, [solution._toughness, line]),
    ]


def contest(solution: FractureSolution) -> list[Step]:
    sheet, fracture, strength = solution._sheet, solution._critical, solution._strength
    gap = sheet.number(fracture.value - strength.value)
    if gap is None:
        reason = say(
            "The part fractures first if {}, and else yields first.",
            chain(fracture.label, "<", strength.label),
        )
    else:
        outcome, sign = ("fractures before it yields", "<") if gap < 0 else ("yields first", ">=")
        reason = say(
            f"The part {outcome}, since {{}}.", chain(fracture.label, sign, strength.label)
        )
    return [*critical(solution), sheet.step("Yield or fracture", reason, [strength])]


def size(
    solution: FractureSolution, line: Line, reason: str, balance: Equation, follows: bool
) -> list[Step]:
    parts: list[Line | Equation] = [solution._toughness, balance]
    if line.value is S.Infinity:
        reason, parts = "The crack is closed, so no size is critical.", []
    elif follows:
        reason += " The geometry factor grows with it, and the least root counts."
    else:
        reason += " The geometry factor is taken as constant." * (solution._beta.value != 1)
        parts.append(equation(line.label, line.formula))
    return [*intensity(solution), solution._sheet.step("Limiting crack", reason, parts)]


def tip(solution: FractureSolution) -> list[Step]:
    r, theta = solution._model.polar
    state = "strain" if solution._model.constraint != 0 else "stress"
    reason = say(
        "The leading term of Westergaard's function gives the field in plane {}, at a distance "
        "{} much less than {} and an angle {} from the line of the crack.",
        state,
        r,
        solution._size.label,
        theta,
    )
    shown = [equation(label(name, r, theta), s) for name, s in solution._field(r, theta).items()]
    return [*intensity(solution), solution._sheet.step("Crack-tip field", reason, shown)]

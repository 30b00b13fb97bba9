"""The working of a fracture problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sympy import Expr, Pow, S, sqrt

from symmech.algebra import build
from symmech.core.steps import Equation, Role, Sentence, Step, chain, equation, say, supposed
from symmech.notation.display import label
from symmech.strength.fracture import field
from symmech.strength.old_worksheet import PI, Line

if TYPE_CHECKING:
    from symmech.strength.fracture.solution import FractureAnalysis


def description(solution: FractureAnalysis) -> Sentence:
    stress, size = (
        solution._sheet.stated(line.value, line.dimension)
        for line in (solution._stress, solution._size)
    )
    return say(
        "A crack of size {} (half the length of an inner crack, or the depth of an edge crack) "
        "lies across a remote stress {}. The material is linear elastic, and {} and {} are polar "
        "coordinates at the tip.",
        size,
        stress,
        *solution.model.polar,
    )


def intensity(solution: FractureAnalysis) -> list[Step]:
    sheet, stress, size, K = solution._sheet, solution._stress, solution._size, solution._intensity
    zeta = sheet.label("zeta")
    plain = solution._beta.value == 1 and solution._opening == stress.label
    wide = K if plain else sheet.line("K_0", field.intensity(stress.label, size.label), K.dimension)
    reason = say(
        "Westergaard's function for a wide plate is quoted, at a complex distance {} from the tip. "
        "It leaves the crack's faces free, and tends to {} at the tip.",
        zeta,
        singular(wide.label, zeta),
    )
    formula = field.westergaard(stress.label, size.label, zeta)
    function = equation(label("Z", zeta), formula, role=Role.QUOTED)
    found = [sheet.step("Crack in a wide plate", reason, [function, *sheet.concluding(wide)])]
    if plain:
        return found
    words = []
    if solution._beta.value != 1:
        words.append("The given geometry factor corrects this for the part's own shape.")
    if solution._opening != stress.label:
        words.append("Compression closes the crack.")
    return [*found, sheet.step("Stress intensity factor", " ".join(words), sheet.concluding(K))]


def singular(K: Expr, distance: Expr, shape: Expr = S.One) -> Expr:
    """K / sqrt(2 pi r) times a shape, with the root kept whole."""
    return build.product(S.One, [K, Pow(2 * PI * distance, -S.Half, evaluate=False), shape])


def critical(solution: FractureAnalysis) -> list[Step]:
    reason = "The crack runs when the stress intensity reaches the toughness."
    lines = solution._sheet.concluding(solution._critical)
    return [*intensity(solution), solution._sheet.step("Critical stress", reason, lines)]


def safety(solution: FractureAnalysis, against: str, line: Line) -> list[Step]:
    sheet = solution._sheet
    if against == "yield":
        reason = "Away from the crack, the stress may rise to the yield strength."
        return [sheet.step("Safety against yield", reason, sheet.concluding(line))]
    reason = (
        "The stress intensity, which is in proportion to the stress, may rise to the toughness."
    )
    return [
        *intensity(solution),
        sheet.step("Safety against fracture", reason, sheet.concluding(line)),
    ]


def contest(solution: FractureAnalysis) -> list[Step]:
    sheet, fracture, strength = solution._sheet, solution._critical, solution._strength
    gap = sheet.number(fracture.value - strength.value)
    if gap is None:
        reason = say(
            "The part fractures first if {}, and else yields first.",
            supposed(fracture.label, "<", strength.label),
        )
    else:
        outcome, sign = ("fractures before it yields", "<") if gap < 0 else ("yields first", ">=")
        reason = say(
            f"The part {outcome}, since {{}}.", chain(fracture.label, sign, strength.label)
        )
    return [*critical(solution), sheet.step("Yield or fracture", reason, [])]


def size(
    solution: FractureAnalysis, line: Line, reason: str, balance: Equation, follows: bool
) -> list[Step]:
    parts: list[Line | Equation] = [balance]
    if line.value is S.Infinity:
        reason, parts = "The crack is closed, so no size is critical.", []
    elif follows:
        reason += " The geometry factor grows with it, and the least root counts."
    else:
        reason += " The geometry factor is taken as constant." * (solution._beta.value != 1)
        parts += solution._sheet.concluding(line)
    return [*intensity(solution), solution._sheet.step("Limiting crack", reason, parts)]


def tip(solution: FractureAnalysis) -> list[Step]:
    r, theta = solution.model.polar
    state = "strain" if solution.model.constraint != 0 else "stress"
    reason = say(
        "The leading term of Westergaard's function gives the field in plane {}, at a distance "
        "{} much less than {} and an angle {} from the line of the crack.",
        state,
        r,
        solution._size.label,
        theta,
    )
    shown = [
        equation(label(name, r, theta), singular(solution._intensity.label, r, shape))
        for name, shape in solution._shapes(theta).items()
    ]
    return [*intensity(solution), solution._sheet.step("Crack-tip field", reason, shown)]


def von_mises(solution: FractureAnalysis) -> list[Step]:
    r, theta = solution.model.polar
    x, y, shear, z = (solution._field(name, r, theta) for name in solution._shapes(theta))
    joined = sqrt(((x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2) / 2 + 3 * shear**2)
    shape = sqrt(field.von_mises_squared(theta, solution.model.constraint))
    stress = label("sigma_vm", r, theta)
    line = equation(stress, singular(solution._intensity.label, r, shape))
    reason = "Join the four stresses by distortion energy."
    found = solution._sheet.step("Von Mises stress", reason, [line], meanings={stress: joined})
    return [*tip(solution), found]

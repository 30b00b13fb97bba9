"""The share of the load that each part of a bar or shaft carries, and the stress that it causes.

    N_i = N E_i A_i / sum(E A)      sigma = N_i / A_i      tau = T_i / Z_i

Z is the section's torque per unit of greatest stress, J / r for a circle. See Timoshenko,
Strength of Materials, Part I, on indeterminate bars and on torsion.
"""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, Float, S, factor_terms

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.extremes import contenders, one_of
from symmech.algebra.frac import Frac
from symmech.algebra.macaulay import Series
from symmech.algebra.precision import Real, mp
from symmech.core.scope import Scope
from symmech.errors import InputError, needs_values
from symmech.members.model import Stretch, switched
from symmech.members.stiffness import Part, Span
from symmech.notation.operations import X
from symmech.numeric import precise
from symmech.numeric.peaks import highest
from symmech.numeric.piecewise import Peak, at_ends, greatest_peak
from symmech.numeric.roots import Root, roots_between
from symmech.shafts.model import RodModel

_SCAN = 24
_EDGE = 4e-14  # of a stretch; its very end may have no value


def part_count(model: RodModel) -> int:
    return max(len(span.parts) for span in model.spans)


def share(model: RodModel, span: Span, part: Part) -> Expr:
    """Parts in parallel have the same strain, so each takes load in proportion to its stiffness."""
    if len(span.parts) == 1:
        return S.One
    return model.stiffness(part) / sum(map(model.stiffness, span.parts))


def stress_per_load(model: RodModel, part: Part) -> Expr:
    """The greatest stress in the part's section, under a unit load of its own."""
    if not model.pair.turns:
        area = model.geometry(part)
        if area is None:
            raise InputError("a stress needs the area. Give E with A or a `section`, not EA.")
        return 1 / area
    if part.shape is None:
        raise InputError("a stress needs the shape of the shaft. Give every stretch a `section`.")
    from symmech.sections.torsion.constants import stress_per_torque  # noqa: PLC0415  (NumPy)

    return stress_per_torque(part.shape)


def factors(model: RodModel, number: int, stress: bool) -> list[Stretch]:
    """What turns the whole resultant into one part's load, or its stress."""
    if number > part_count(model):
        raise InputError(
            f"no stretch has {number} parts in parallel. Count from 1, in the order of `parallel`."
        )
    found = []
    for span in model.spans:
        for part in span.parts[number - 1 : number]:
            value = share(model, span, part) * (stress_per_load(model, part) if stress else 1)
            found.append(Stretch(span.start, span.end, value))
    return found


def scaled(model: RodModel, resultant: Series, number: int, stress: bool) -> Series:
    return resultant.inside() * switched(model.line, factors(model, number, stress))


def pieces(model: RodModel, resultant: Series) -> Iterator[tuple[Frac, Frac, Frac]]:
    """The stress in every part, stretch by stretch."""
    for number in range(1, part_count(model) + 1):
        for start, end, stress in scaled(model, resultant, number, True).pieces():
            yield start.frac, end.frac, stress


def rivals(model: RodModel, resultant: Series) -> list[Peak]:
    """Each stretch's peak, less those that another is known to exceed."""
    known = model.line.known
    peaks = (p for piece in pieces(model, resultant) for p in _peaks(*piece, known) if p.value)
    return contenders(peaks, lambda a, b: known.sign(a.value**2 - b.value**2))


def _peaks(start: Frac, end: Frac, stress: Frac, known: Assumptions) -> list[Peak]:
    """Where the stress only rises or only falls, either end may have the greater magnitude."""
    special = any(a.has(X) and a.args and not a.is_Pow for a in stress.denominator.atoms())
    if not special and roots_between(stress.diff(X), X, start, end, known):
        return [greatest_peak([(start, end, stress)], X, known)]
    found = at_ends(stress, X, start, end)
    return found + _scanned(start, end, stress) if special else found


def _scanned(start: Frac, end: Frac, stress: Frac) -> list[Peak]:
    """A peak inside the stretch, where a series or the like leaves no derivative to solve."""
    field = stress.field
    along = stress.expr.xreplace({X: (start + (end - start) * field(X)).expr})
    along = along.replace(lambda e: e.is_Function, lambda e: e.func(*map(factor_terms, e.args)))
    _, varying = factor_terms(along).as_independent(X, as_Add=False)
    if missing := varying.free_symbols - {X}:
        raise needs_values("this", missing)

    def size(share: Real) -> Real:
        return abs(precise.evaluate(varying, {X: share}, 30))

    with mp.workdps(30):
        share, top = highest([(size, mp.zero, mp.one)], _SCAN, steps=60)
        if not 1e-9 < share < 1 - 1e-9 or top <= max(size(_EDGE), size(mp.one - _EDGE)):
            return []
    at = start + (end - start) * field(Float(share, 15))
    return [Peak(Root(at, exact=False), stress.at(X, at))]


def magnitude(peaks: list[Peak], scope: Scope) -> Expr:
    """The greatest of them, left as a maximum where the symbols decide."""
    if not peaks:
        return S.Zero
    known = scope.known
    return one_of([p.value for p in peaks], known, lambda v: known.magnitude(scope.tidy(v), v))

"""A cracked part in tension, as the user describes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr, S, Symbol

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import word_of
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.strength.fracture.model import SIZE, TOUGHNESS, FractureModel
from symmech.strength.fracture.solution import FractureAnalysis


@dataclass(frozen=True, kw_only=True)
class Fracture(Problem):
    """A crack across a remote tension. `crack_size` is half of an inner crack, or an edge's depth.

    >>> from symmech import Fracture
    >>> Fracture(stress="sigma", crack_size="a").solve().critical_crack_size
    K_Ic**2/(pi*sigma**2)
    """

    kind: ClassVar[str] = "fracture"
    _analysis: ClassVar[type[Analysis]] = FractureAnalysis
    coordinates: ClassVar[tuple[str, ...]] = ()

    stress: Value = "sigma"
    crack_size: Value = "a"
    beta: Value = 1
    toughness: Value = "K_Ic"
    yield_strength: Value = None
    state: str = "plane_stress"
    nu: Value = None

    def _read(self, scope: Scope) -> FractureModel:
        assumed = [entry.expr for entry in scope.entries if entry.key == "assume"]
        stress = scope.read(self.stress, dim.STRESS, "stress", role="load")
        typed_stress = scope.entries[-1].expr
        size = scope.positive(self.crack_size, dim.LENGTH, "crack_size")
        typed_size = scope.entries[-1].expr
        beta = scope.positive(self.beta, dim.NUMBER, "beta")
        growth = _growth(typed_size, scope.entries[-1].expr)
        grown = scope.entries[-1].expr.xreplace(growth or {})
        toughness = scope.positive(self.toughness, TOUGHNESS, "toughness")
        yields = self.yield_strength is not None or scope.declares("S_y")
        raw = "S_y" if self.yield_strength is None else self.yield_strength
        strength = scope.positive(raw, dim.STRESS, "yield_strength")
        constraint = self._constraint(scope)
        return FractureModel(
            stress,
            size,
            beta,
            toughness,
            strength,
            yields,
            constraint,
            (_polar(scope, dim.LENGTH, "r", "rho"), _polar(scope, dim.ANGLE, "theta", "phi")),
            None if growth is None else scope.plain(grown),
            tuple(
                scope.plain(gap.xreplace(growth)) for gap in assumed if growth and gap.has(*growth)
            ),
            typed_size.is_Symbol and typed_stress.has(typed_size),
        )

    def _constraint(self, scope: Scope) -> Expr:
        """sigma_z over sigma_x + sigma_y."""
        plane_strain = (
            word_of(self.state, "state", ("plane_stress", "plane_strain")) == "plane_strain"
        )
        if self.nu is None and not plane_strain:
            return S.Zero
        nu = scope.read("nu" if self.nu is None else self.nu, dim.NUMBER, "nu")
        refusal = "nu: Poisson's ratio lies between -1 and 1/2. Correct it."
        scope.require(-S.One, nu, refusal.__str__)
        scope.require(nu, S.Half, refusal.__str__, strict=False)
        return nu if plane_strain else S.Zero


def _growth(size: Expr, beta: Expr) -> dict[Expr, Expr] | None:
    """The symbol through which beta follows the crack, in terms of SIZE. None if unclear."""
    own = size.free_symbols.difference(dim.MARKS)
    shared = own & beta.free_symbols
    if not shared:
        return {size: SIZE} if size.is_Symbol else {}
    symbol = shared.pop()
    return None if shared or (size / symbol).has(symbol) else {symbol: SIZE * symbol / size}


def _polar(scope: Scope, dimension: Dimension, *names: str) -> Symbol:
    """A coordinate at the tip, under the first name that no input has taken."""
    taken = {
        s.name for entry in scope.entries if entry.key != "assume" for s in entry.expr.free_symbols
    }
    options = (name + "'" * primes for primes in range(len(taken) + 1) for name in names)
    name = next(n for n in options if n not in taken and n not in scope.definitions)
    if dimension.angle:
        scope.symbols.real.add(name)
    return scope.read(name, dimension, name)

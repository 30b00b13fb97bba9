"""The terms of a member's strain energy, each with its stiffness.

A thick curved bar stores M^2 / (2 A e E) - M N / (A E) + N^2 R / (2 A E) for each radian, where
e = R - r_n and M is positive when it straightens the bar (Shigley, Eq. 4-32).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, S

from symmech.core.tables import listed
from symmech.errors import InputError, located, quoted, suggest
from symmech.frames.extent import Extent
from symmech.frames.model import IN_PLANE, OUT_OF_PLANE, Store
from symmech.notation import dimensions as dim
from symmech.notation.operations import X

EFFECTS = ("bending", "torsion", "axial", "shear", "curvature")
Lazy = Callable[[], Expr]


class _Recipe(NamedTuple):
    effect: str
    key: str  # the product, where that is given whole
    modulus: str
    measure: str
    of_section: Callable[[Any], Expr]


def _torsion_constant(shape: Any) -> Expr:
    from symmech.sections.torsion.constants import torsion_constant

    return torsion_constant(shape)


_RECIPES = {
    "M": _Recipe("bending", "EI", "E", "I", lambda shape: shape.I_x),
    "M'": _Recipe("bending", "EI", "E", "I", lambda shape: shape.I_y),
    "T": _Recipe("torsion", "GJ", "G", "J", _torsion_constant),
    "N": _Recipe("axial", "EA", "E", "A", lambda shape: shape.area),
    "V": _Recipe("shear", "GA", "G", "A", lambda shape: shape.area),
    "V'": _Recipe("shear", "GA", "G", "A", lambda shape: shape.area),
}
_SIZES = {
    **dict.fromkeys(("EI", "EI_lateral", "GJ"), dim.RIGIDITY),
    **dict.fromkeys(("EA", "GA"), dim.FORCE),
    **dict.fromkeys(("E", "G"), dim.STRESS),
    **dict.fromkeys(("I", "J"), dim.SECOND_MOMENT),
    "A": dim.AREA,
    "C": dim.NUMBER,
    "e": dim.LENGTH,
}


def read_effects(raw: Any) -> tuple[str, ...]:
    words = {str(word).strip().lower() for word in listed(raw, "effects")}
    for word in sorted(words - set(EFFECTS)):
        raise InputError(f"effects: unknown effect {quoted(word)}. {suggest(word, EFFECTS)}")
    if "curvature" in words:
        words.add("bending")
    return tuple(effect for effect in EFFECTS if effect in words)


@dataclass
class Stiffnesses:
    """Reads one member's. What the member does not give comes from the frame, or is a symbol."""

    extent: Extent
    part: Any
    whole: Any
    key: str
    shared: dict[str, Any]  # by key, the sections and constants that any member has read
    _read: dict[str, Expr] = field(default_factory=dict)

    def stores(self, kind: str, effects: tuple[str, ...], loaded: frozenset[int]) -> list[Store]:
        part, scope = self.part, self.extent.scope
        self._check()
        if kind == "spring":
            rate = scope.positive(part.k, dim.INTENSITY, f"{self.key}.k", role="stiffness")
            return [Store("springs", "N", "N", True, lambda: rate * self.extent.length)]
        thick = kind == "arc" and "curvature" in effects and not part.rigid
        found = []
        for action, recipe in _RECIPES.items():
            if kind == "bar" and action != "N":
                continue
            if part.rigid:
                unknown = Dummy(recipe.key, positive=True)
                found.append(Store(recipe.effect, action, action, False, _fixed(unknown)))
                continue
            counted = recipe.effect in effects or (action == "N" and (thick or kind == "bar"))
            used = counted and bool(loaded & (IN_PLANE if action in "NVM" else OUT_OF_PLANE))
            if thick and action == "M":
                found += self._thick(used)
            else:
                stiffness = self._product(action, used or kind == "bar")
                found.append(Store(recipe.effect, action, action, counted, self._in_t(stiffness)))
        return found

    def _in_t(self, stiffness: Lazy) -> Lazy:
        return lambda: self.extent.in_t(stiffness())

    def _check(self) -> None:
        """Reads every key that is given, so that a slip in one that is not counted is seen."""
        if not isinstance(self.part.rigid, bool | None):
            raise InputError(f"{self.key}.rigid: expected true or false.")
        for owner in (self.part, self.whole):
            for word in _SIZES:
                if self._has(owner, word):
                    self._value(owner, word)
            if self._has(owner, "section"):
                self._shape(owner)
            for whole, factor in (("EI", "I"), ("GJ", "J"), ("GA", "C")):
                if self._has(owner, whole) and self._has(owner, factor):
                    raise InputError(
                        f'{self._where(owner, whole)}: "{factor}" is given as well. Give only one.'
                    )

    @staticmethod
    def _has(owner: Any, word: str) -> bool:
        return getattr(owner, word, None) is not None

    def _where(self, owner: Any, word: str) -> str:
        return f"{self.key}.{word}" if owner is self.part else word

    def _value(self, owner: Any, word: str) -> Expr:
        key = self._where(owner, word)
        if key not in self._read and key not in self.shared:
            raw = getattr(owner, word) if self._has(owner, word) else word
            value = self.extent.varying(raw, _SIZES[word], key, "stiffness")
            self.extent.positive(value, key)
            (self._read if value.has(X) else self.shared)[key] = value
        return self._read[key] if key in self._read else self.shared[key]

    def _factor(self, word: str, used: bool) -> Expr:
        """One that no result is known to need does not join the problem's symbols."""
        scope = self.extent.scope
        if self._has(self.part, word):
            return self._value(self.part, word)
        if used or self._has(self.whole, word):
            return self._value(self.whole, word)
        if word in scope.symbols:
            return scope.plain(scope.meaning(word))
        if scope.declares(word):
            return scope.read(word, None, word, varying=True, role="stiffness")
        return scope.symbols.fresh(word)

    def _shape(self, owner: Any) -> Any:
        from symmech.sections.shapes import read_section

        scope, key = self.extent.scope, self._where(owner, "section")
        if key not in self.shared:
            before = len(scope.stated)
            shape = read_section(owner.section, scope, key, varying=True)
            # What was assumed of the arc's angle must instead be shown to hold all along it.
            swept = [s for s in scope.stated[before:] if S(s[2] - s[0]).has(self.extent.angle or X)]
            scope.stated[before:] = [s for s in scope.stated[before:] if s not in swept]
            self.shared[key] = shape, [*shape.conditions, *((s[2] - s[0], key) for s in swept)]
        shape, conditions = self.shared[key]
        if owner is self.part or not self._has(self.part, "section"):
            for gap, where in conditions:
                self.extent.positive(self.extent.in_x(gap), where)
        return shape

    def _measure(self, word: str, of_section: Callable[[Any], Expr], used: bool) -> Lazy:
        for owner in (self.part, self.whole):
            if self._has(owner, word):
                break
            if self._has(owner, "section"):
                shape, _ = self.shared[self._where(owner, "section")]
                return lambda: self.extent.in_x(_located(shape, of_section))
        return _fixed(self._factor(word, used))

    def _product(self, action: str, used: bool) -> Lazy:
        recipe, part = _RECIPES[action], self.part
        keys = ("EI_lateral", "EI") if action == "M'" else (recipe.key,)
        own = self._has(part, recipe.measure) or self._has(part, "section")
        for owner in (part,) if own else (part, self.whole):
            for word in keys:
                if self._has(owner, word):
                    if owner is not part and used and self._has(part, recipe.modulus):
                        raise InputError(
                            f"{self.key}.{recipe.modulus}: the frame gives only the product "
                            f"{word}, so one factor cannot be changed. Give this member {word} too."
                        )
                    return _fixed(self._value(owner, word))
        modulus = self._factor(recipe.modulus, used)
        measure = self._measure(recipe.measure, _principal(recipe, action), used)
        if recipe.effect != "shear":
            return lambda: modulus * measure()
        factor = self._measure("C", _shear_factor(action), used)
        return lambda: modulus * measure() / factor()

    def _check_inside(self, inner_radius: Expr) -> None:
        try:
            self.extent.positive(inner_radius, self.key)
        except InputError:
            raise InputError(
                f"{self.key}: its section reaches the centre of the arc. Make the radius greater, "
                "or the section less deep."
            ) from None

    def _thick(self, used: bool) -> list[Store]:
        path = self.extent.path
        radius, axial = path.scale.expr, self._product("N", used)
        inner = self._measure("e", lambda s: radius - s.c_bottom, used)
        if not any(self._has(owner, "e") for owner in (self.part, self.whole)):
            self._check_inside(inner())
        shift = self._measure("e", lambda shape: radius - _neutral_radius(shape, radius), used)
        bending = self._in_t(lambda: axial() * shift() * radius)
        # Our moment straightens a bar that curves to the right.
        coupling = self._in_t(lambda: axial() * radius * path.turn)
        return [
            Store("bending", "M", "M", True, bending),
            Store("curvature", "M", "N", True, coupling),
            Store("curvature", "N", "M", True, coupling),
        ]


def _neutral_radius(shape: Any, radius: Expr) -> Expr:
    inner = Dummy(positive=True)  # so that the logarithm comes out as a book writes it
    found, depth = shape.neutral_radius(inner), shape.c_bottom
    sums = (part for part in found.atoms(Add) if inner in part.args)
    radii = {part: radius + (part - inner - depth).factor() for part in sums}
    return found.xreplace(radii).xreplace({inner: radius - depth})


def _fixed(value: Expr) -> Lazy:
    return lambda: value


def _located(shape: Any, of_section: Callable[[Any], Expr]) -> Expr:
    with located(shape.key):
        return of_section(shape)


def _principal(recipe: _Recipe, action: str) -> Callable[[Any], Expr]:
    def measure(shape: Any) -> Expr:
        if action == "M'" and shape.I_xy != 0:
            raise InputError(
                "its x and y axes are not principal, so its two planes of bending interact. Turn "
                "the section onto its principal axes."
            )
        return recipe.of_section(shape)

    return measure


def _shear_factor(action: str) -> Callable[[Any], Expr]:
    return lambda shape: (shape if action == "V" else shape.placed(S.Pi / 2)).shear_factor

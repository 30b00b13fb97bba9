"""A shape drawn afresh from its table, in floats, for verification. A point is x + i y."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from sympy import Expr

from symmech.sections.outline import Edge, Straight
from symmech.sections.shape import Shape

Value = Callable[[Expr], float]


@dataclass(frozen=True)
class Stroke:
    """The line base + u t, or if v is not zero the arc base + u cos t + v sin t."""

    base: complex
    u: complex
    v: complex = 0
    first: float = 0.0
    last: float = 1.0

    def at(self, t: Any) -> Any:
        if self.v:
            return self.base + self.u * np.cos(t) + self.v * np.sin(t)
        return self.base + self.u * t

    def velocity(self, t: Any) -> Any:
        return self.v * np.cos(t) - self.u * np.sin(t) if self.v else self.u + 0 * t

    def between(self, first: float, last: float) -> Stroke:
        return replace(self, first=first, last=last)

    def moved(self, turn: complex, shift: complex = 0) -> Stroke:
        return replace(self, base=self.base * turn + shift, u=self.u * turn, v=self.v * turn)

    def cut(self, stops: Iterable[float]) -> list[Stroke]:
        """The stroke in pieces, cut at those of these values of t that lie within it."""
        low, high = sorted((self.first, self.last))
        ends = [low]
        for t in sorted(low + (t - low) % math.tau if self.v else t for t in stops):
            if ends[-1] + 1e-11 < t < high - 1e-11:
                ends.append(t)
        pieces = [self.between(a, b) for a, b in zip(ends, [*ends[1:], high], strict=True)]
        return pieces if self.first < self.last else backwards(pieces)

    def monotone(self) -> list[Stroke]:
        """The stroke in pieces, along each of which neither x nor y turns back."""
        if not self.v:
            return [self]
        turns = math.atan2(self.v.real, self.u.real), math.atan2(self.v.imag, self.u.imag)
        return self.cut(t + half for t in turns for half in (0, math.pi))


def backwards(strokes: Sequence[Stroke]) -> list[Stroke]:
    return [stroke.between(stroke.last, stroke.first) for stroke in reversed(strokes)]


def stroke_of(edge: Edge, value: Value) -> Stroke:
    if isinstance(edge, Straight):
        start, end = complex(*map(value, edge.start)), complex(*map(value, edge.end))
        return Stroke(start, end - start)
    centre = complex(*map(value, edge.centre))
    return Stroke(centre, value(edge.a), 1j * value(edge.b), value(edge.first), value(edge.last))


def redrawn(shape: Shape, value: Value) -> list[Stroke]:
    """Closed chains that wind once round the material. Where parts meet, strokes cancel."""
    if shape.inputs.get("shape", "boundary") == "boundary":
        return [stroke_of(edge, value) for loop in shape.loops for edge in loop.edges]
    turned_since = value(shape.rotation - shape.inputs.get("rotation", 0))
    return [stroke.moved(cmath.exp(1j * turned_since)) for stroke in _as_read(shape, value)]


def _as_read(shape: Shape, value: Value) -> list[Stroke]:
    name = shape.inputs["shape"]
    given: dict[str, Any] = {
        word: complex(*map(value, read)) if isinstance(read, tuple) else value(read)
        for word, read in shape.inputs.items()
        if word != "shape"
    }
    if name == "composite":
        strokes = []
        for sign, part in shape.parts:
            strokes += _as_read(part, value) if sign > 0 else backwards(_as_read(part, value))
    else:
        strokes = _round(name, given) or _cornered(name, given) or _plated(name, given)
    strokes = [stroke.moved(cmath.exp(1j * given.get("rotation", 0))) for stroke in strokes]
    shift = given.get("at", 0)
    if "corner" in given:
        ends = np.array([piece.at(piece.first) for piece in exposed(strokes)])
        shift = given["corner"] - complex(ends.real.min(), ends.imag.min())
    return [stroke.moved(1, shift) for stroke in strokes]


def _through(*corners: complex) -> list[Stroke]:
    """A polygon, anticlockwise."""
    pairs = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    strokes = [Stroke(a, b - a) for a, b in pairs if a != b]
    turning = sum(((a - corners[0]).conjugate() * (b - a)).imag for a, b in pairs)
    return strokes if turning > 0 else backwards(strokes)


def _plate(width: float, height: float, centre: complex = 0) -> list[Stroke]:
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return _through(*(centre + complex(i * width, j * height) / 2 for i, j in signs))


def _oval(width: float, height: float) -> list[Stroke]:
    return [Stroke(0, width / 2, 0.5j * height, 0, math.tau)] if width else []


def _round(name: str, given: Mapping[str, Any]) -> list[Stroke]:
    radius = given.get("radius") or given.get("diameter", 0) / 2
    match name:
        case "circle":
            return _oval(2 * radius, 2 * radius)
        case "tube":
            outer = given["outer_diameter"]
            inner = given.get("inner_diameter", outer - 2 * given.get("thickness", 0))
            return _oval(outer, outer) + backwards(_oval(inner, inner))
        case "ellipse" | "hollow_ellipse":
            hole = _oval(given.get("inner_width", 0), given.get("inner_height", 0))
            return _oval(given["width"], given["height"]) + backwards(hole)
        case "semicircle" | "quarter_circle" | "sector":
            sweep = given.get("angle", math.pi if name == "semicircle" else math.pi / 2)
            middle = math.pi / 4 if name == "quarter_circle" else math.pi / 2
            arc = Stroke(0, radius, 1j * radius, middle - sweep / 2, middle + sweep / 2)
            return [Stroke(0, arc.at(arc.first)), arc, Stroke(0, arc.at(arc.last), 0, 1, 0)]
    return []


def _cornered(name: str, given: Mapping[str, Any]) -> list[Stroke]:
    b, h, side = (given.get(word, 0) for word in ("width", "height", "side"))
    match name:
        case "rectangle" | "square":
            return _plate(b or side, h or side)
        case "triangle" if "apex" in given:
            return _through(0, b, given["apex"] + 1j * h)
        case "triangle" | "trapezoid":
            bottom, top = given.get("bottom_width", b) / 2, given.get("top_width", 0) / 2
            return _through(-bottom, bottom, top + 1j * h, -top + 1j * h)
        case "equilateral_triangle" | "regular_polygon":
            count = round(given.get("sides", 3))
            radius = side / 2 / math.sin(math.pi / count) or h / 1.5
            angles = (math.pi * ((2 * k + 1) / count - 0.5) for k in range(count))
            return _through(*(cmath.rect(radius, angle) for angle in angles))
        case "polygon":
            rings: dict[str, list[complex]] = {}
            for word, corner in given.items():
                rings.setdefault(word.rpartition("[")[0], []).append(corner)
            holes = [ring for word, ring in rings.items() if word.startswith("holes")]
            rims = [stroke for ring in holes for stroke in _through(*ring)]
            return _through(*rings["points"]) + backwards(rims)
    return []


def _plated(name: str, given: Mapping[str, Any]) -> list[Stroke]:
    """The whole rectangle, less the spaces between the plates."""
    b, h = given["width"], given["height"]
    flange, web = (
        given.get(f"{w}_thickness", given.get("thickness", 0)) for w in ("flange", "web")
    )
    clear, centre, spaces = h - 2 * flange, 0j, []
    match name:
        case "box":
            spaces = _plate(given.get("inner_width", b - 2 * web), given.get("inner_height", clear))
        case "two_plates":
            spaces = _plate(b, given["gap"])
        case "i_section":
            top, depth = given.get("top_width", b), given.get("top_flange_thickness", flange)
            base = 0 if {"top_width", "top_flange_thickness"} & set(given) else -0.5j * h
            return (
                _plate(b, flange, base + 0.5j * flange)
                + _plate(web, h - flange - depth, base + 0.5j * (h + flange - depth))
                + _plate(top, depth, base + 1j * (h - depth / 2))
            )
        case "t_section":
            stem = _plate(web, h - flange, 0.5j * (h - flange))
            return stem + _plate(b, flange, 1j * (h - flange / 2))
        case "z_section":
            arm = complex(b, h - flange) / 2
            return _plate(web, h) + _plate(b - web, flange, arm) + _plate(b - web, flange, -arm)
        case "cross":
            arm, length = (b + web) / 4, (b - web) / 2
            return _plate(web, h) + _plate(length, flange, arm) + _plate(length, flange, -arm)
        case "h_section":
            for side in (1j, -1j):
                spaces += _plate(b - 2 * flange, (h - web) / 2, side * (h + web) / 4)
        case "channel":
            centre, spaces = b / 2, _plate(b - web, clear, (b + web) / 2)
        case "angle":
            centre = complex(b, h) / 2
            spaces = _plate(b - web, h - flange, complex(b + web, h + flange) / 2)
    return _plate(b, h, centre) + backwards(spaces)


def exposed(strokes: Sequence[Stroke]) -> list[Stroke]:
    """The true edge, in monotone pieces: what is left once opposite strokes have cancelled."""
    pieces = [piece for stroke in strokes for piece in stroke.monotone()]
    corners = np.array([piece.at(piece.first) for piece in pieces])
    near = 1e-12 * abs(corners - corners[0]).max() + 1e-14 * abs(corners).max()
    split = []
    for piece in pieces:
        arms = corners - piece.base
        if piece.v:
            sense = np.sign((piece.u.conjugate() * piece.v).imag)
            t = np.arctan2(
                sense * (arms / piece.u).imag * abs(piece.u) ** 2,
                -sense * (arms / piece.v).imag * abs(piece.v) ** 2,
            )
        else:
            t = (arms / piece.u).real
        split += piece.cut(t[abs(piece.at(t) - corners) < near])
    marks = np.array([piece.at(np.linspace(piece.first, piece.last, 3)) for piece in split])
    left = np.ones(len(split), bool)
    for k, mark in enumerate(marks):
        twins = np.flatnonzero(left & (abs(marks - mark[::-1]).max(axis=1) < 4 * near))
        if left[k] and len(twins):
            left[[k, twins[0]]] = False
    return [piece for piece, stays in zip(split, left, strict=True) if stays]

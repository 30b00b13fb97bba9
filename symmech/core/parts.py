"""Supports, loads and segments as the user writes them.

One vocabulary serves every kind of problem. Each kind says which types and keys it takes, and
what they mean; any value may be a number, text or a SymPy expression.
"""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any

from symmech.core.tables import Frozen

Value = Any


@dataclass(frozen=True)
class Pin(Frozen):
    """Holds the point in place, or at `displacement` (upward), and lets it turn.

    >>> import symmech as sm
    >>> supports, loads = [sm.Pin(0), sm.Roller("l")], [sm.Distributed(down="w")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().reaction(0)
    l*w/2
    """

    at: Value
    _: KW_ONLY
    displacement: Value = None


@dataclass(frozen=True)
class Roller(Frozen):
    """Holds the point across the member; in a frame, along `direction`.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0), sm.Roller("l", displacement="-d")], []
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().reaction("l")
    -3*E*I*d/l**3
    """

    at: Value
    _: KW_ONLY
    displacement: Value = None
    direction: Value = None


@dataclass(frozen=True)
class Fixed(Frozen):
    """Holds the point in place and stops it turning.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0), sm.Fixed("l")], [sm.Distributed(down="w")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().reaction_moment(0)
    l**2*w/12
    """

    at: Value
    _: KW_ONLY
    displacement: Value = None
    rotation: Value = None


@dataclass(frozen=True)
class Guided(Frozen):
    """Stops the point turning, and lets it slide across the member.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0), sm.Guided("l")], [sm.Force("l", down="F")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().deflection("l")
    -F*l**3/(12*E*I)
    """

    at: Value
    _: KW_ONLY
    rotation: Value = None
    direction: Value = None


@dataclass(frozen=True)
class Spring(Frozen):
    """An elastic support of rate `k`. `displacement` moves its base.

    >>> import symmech as sm
    >>> supports, loads = [sm.Pin(0), sm.Spring("l", k="k")], [sm.Force("l", down="F")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().deflection("l")
    -F/k
    """

    at: Value
    k: Value
    _: KW_ONLY
    displacement: Value = None
    rotation: Value = None
    direction: Value = None


@dataclass(frozen=True)
class RotationalSpring(Frozen):
    """Resists turning with a moment `k` per radian. `rotation` turns its base.

    >>> import symmech as sm
    >>> supports, loads = [sm.Pin(0), sm.RotationalSpring(0, k="k")], [sm.Force("l", down="F")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().slope(0)
    -F*l/k
    """

    at: Value
    k: Value
    _: KW_ONLY
    rotation: Value = None
    direction: Value = None


@dataclass(frozen=True)
class Force(Frozen):
    """A point force: `up` or `down` on a beam, `fx`, `fy`, `fz` on a frame, `value` on a bar.

    >>> import symmech as sm
    >>> supports, loads = [sm.Pin(0), sm.Roller("l")], [sm.Force("l/2", down="F")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().max_moment
    F*l/4
    """

    at: Value
    _: KW_ONLY
    up: Value = None
    down: Value = None
    fx: Value = None
    fy: Value = None
    fz: Value = None
    value: Value = None


@dataclass(frozen=True)
class Couple(Frozen):
    """A point couple: `ccw` or `cw` on a beam, `mx`, `my`, `mz` on a frame.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0)], [sm.Couple("l", ccw="M")]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().slope("l")
    M*l/(E*I)
    """

    at: Value
    _: KW_ONLY
    ccw: Value = None
    cw: Value = None
    mx: Value = None
    my: Value = None
    mz: Value = None


@dataclass(frozen=True)
class Torque(Frozen):
    """A torque on a shaft, positive along +x: a `value`, or a `power` at a `speed`.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0), sm.Fixed("l")], [sm.Torque("l/3", value="T")]
    >>> sm.Shaft(length="l", supports=supports, loads=loads).solve().reaction(0)
    -2*T/3
    """

    at: Value
    _: KW_ONLY
    value: Value = None
    power: Value = None
    speed: Value = None


@dataclass(frozen=True)
class Distributed(Frozen):
    """A load per unit length: an expression in x, or a pair for a linear change.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0)], [sm.Distributed(0, "l", down=("w", 0))]
    >>> sm.Beam(length="l", supports=supports, loads=loads).solve().deflection("l")
    -l**4*w/(30*E*I)
    """

    start: Value = None
    end: Value = None
    _: KW_ONLY
    up: Value = None
    down: Value = None
    value: Value = None
    on: Value = None
    normal: Value = None
    projected: Value = None
    fx: Value = None
    fy: Value = None
    fz: Value = None


@dataclass(frozen=True)
class Segment(Frozen):
    """A stretch with a stiffness of its own.

    >>> import symmech as sm
    >>> supports, loads = [sm.Fixed(0)], [sm.Force("l", down="F")]
    >>> segments = [sm.Segment(0, "l/2", I="2 I"), sm.Segment("l/2", "l", I="I")]
    >>> beam = sm.Beam(length="l", supports=supports, loads=loads, segments=segments)
    >>> beam.solve().deflection("l")
    -3*F*l**3/(16*E*I)
    """

    start: Value = None
    end: Value = None
    _: KW_ONLY
    EI: Value = None
    GA: Value = None
    GJ: Value = None
    EA: Value = None
    E: Value = None
    G: Value = None
    I: Value = None
    J: Value = None
    A: Value = None
    section: Value = None
    parallel: Value = None
    foundation: Value = None

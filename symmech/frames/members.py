"""Members as the user writes them. Each runs from the node `start` to the node `end`."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from symmech.core.parts import Value
from symmech.core.tables import Choice, Frozen


@dataclass(frozen=True)
class _Member(Frozen):
    start: Value
    end: Value
    _: KW_ONLY
    name: Value = None
    rigid: Value = None
    EA: Value = None
    E: Value = None
    A: Value = None
    section: Value = None


@dataclass(frozen=True, kw_only=True)
class Link(_Member):
    """A pin-ended bar, which carries only axial force. With `k` it is a spring of that rate.

    >>> from symmech import Force, Frame, Link, Pin, Roller
    >>> tie = Frame(
    ...     nodes={"A": (0, 0), "B": ("l", 0)},
    ...     members=[Link("A", "B")],
    ...     supports=[Pin("A"), Roller("B")],
    ...     loads=[Force("B", fx="F")],
    ... )
    >>> tie.solve().displacement("B", "x")
    F*l/(A*E)
    """

    k: Value = None


@dataclass(frozen=True, kw_only=True)
class _SpringLink(Link):
    """The type "spring" of a file, which must not pass for a bar when its rate is left out."""

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "k", "k" if self.k is None else self.k)


@dataclass(frozen=True, kw_only=True)
class _Flexural(_Member):
    hinges: Value = None
    EI: Value = None
    EI_lateral: Value = None
    GJ: Value = None
    GA: Value = None
    G: Value = None
    I: Value = None
    J: Value = None
    C: Value = None


@dataclass(frozen=True, kw_only=True)
class Straight(_Flexural):
    """A straight member, joined rigidly at each end that is not listed in `hinges`.

    >>> from symmech import Fixed, Frame, Straight
    >>> nodes = {"A": (0, 0), "B": ("l", 0)}
    >>> arm = Frame(nodes=nodes, members=[Straight("A", "B")], supports=[Fixed("A")])
    >>> arm.solve().spring_rate("B", "y")
    3*E*I/l**3
    """


@dataclass(frozen=True)
class Arc(_Flexural):
    """A circular member. It turns through `angle` about `centre`, anticlockwise about `normal`.

    >>> from symmech import Arc, Fixed, Frame
    >>> nodes = {"A": ("R", 0), "B": (0, "R")}
    >>> hook = Frame(nodes=nodes, members=[Arc("A", "B", centre=(0, 0))], supports=[Fixed("A")])
    >>> hook.solve().flexibility("B", "y")
    pi*R**3/(4*E*I)
    """

    centre: Value
    angle: Value = None
    _: KW_ONLY
    normal: Value = None
    e: Value = None


MEMBERS = Choice(
    {
        "beam": (Straight, None),
        "bar": (Link, None),
        "arc": (Arc, None),
        "spring": (_SpringLink, "start end name k"),
    },
    default="beam",
)

"""What cannot be solved is refused with its key, its cause and a remedy."""

import pytest

import symmech as sm
from symmech import Arc, Couple, Distributed, Fixed, Force, Frame, Link, Pin, Roller, Straight

NODES = {"A": (0, 0), "B": (0, "h"), "C": ("l", "h"), "D": ("l", 0)}
BEAMS = [Straight("A", "B"), Straight("B", "C"), Straight("C", "D")]
PORTAL = {
    "nodes": NODES,
    "members": BEAMS,
    "supports": [Pin("A"), Pin("D")],
    "loads": [Force("B", fx="P")],
}
QUARTER = {"nodes": {"A": (2, 0), "B": (0, 2)}, "supports": [Fixed("A")]}
DEEP = {"shape": "rectangle", "width": 1, "height": 5}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hinges": ["B", "C"]}, "mechanism: B, C can move along x"),
        ({"members": [Link(m.start, m.end) for m in BEAMS]}, "mechanism"),
        ({"supports": [Roller("A"), Roller("D")], "loads": [Force("B", fy="P")]}, "along x"),
        ({"supports": []}, "no supports"),
        ({"loads": [Force("B", fz="P")]}, "mechanism: B, C can move along z"),
        ({"members": [BEAMS[0], BEAMS[2]]}, r"members\[2\]: \"CD\" is detached"),
    ],
)
def test_mechanisms(changes, words):
    with pytest.raises(sm.MechanismError, match=words):
        Frame(**PORTAL | changes).solve()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (QUARTER | {"members": [Arc("A", "B", (0, 0), "pi")]}, r"misses its end node.*\(-2, 0\)"),
        (QUARTER | {"members": [Arc("A", "B", (0, 0), 90)]}, "90 deg"),
        (QUARTER | {"members": [Arc("A", "B", (0, 0), "5 pi/2")]}, "full turn"),
        (QUARTER | {"members": [Arc("A", "B", (1, 0))]}, "misses its end node"),
        (QUARTER | {"members": [Arc("A", "B", (2, 0), 1)]}, "no radius"),
        (QUARTER | {"members": [Arc("A", "B", (0, 0), 1, normal="x")]}, "right angles"),
        (
            QUARTER | {"members": [Arc("A", "B", (0, 0))], "section": DEEP, "effects": "curvature"},
            "reaches the centre",
        ),
        ({"members": [*BEAMS, Straight("A", "Z")]}, r'members\[4\].end: there is no node "Z"'),
        ({"nodes": NODES | {"B": (0, 0)}}, "length is zero"),
        ({"nodes": NODES | {"B": (0,)}}, "nodes.B: expected a list of two or three"),
        ({"nodes": NODES | {"B": ("x", 1)}}, "coordinate"),
        ({"nodes": [1]}, "nodes: expected a table"),
        ({"members": []}, "there are none"),
        ({"effects": ["bend"]}, 'Did you mean "bending"'),
        ({"loads": [Force("B")]}, "no size"),
        ({"loads": [Force("B", down="P")]}, 'unknown key "down"'),
        ({"loads": [Distributed(on=("A", "C"), fy=1)]}, "no member joins"),
        ({"loads": [Distributed(fy=1)]}, r"loads\[1\].on"),
        ({"hinges": ["B"], "loads": [Couple("B", mz="M")]}, "every member is hinged"),
        ({"supports": [Fixed("A"), Roller("A")]}, "already held"),
        ({"supports": [Fixed("A"), Roller("D", direction="up")]}, r"supports\[2\].direction"),
        ({"redundants": ["reaction(A, y)"]}, "statics fixes it"),
        ({"redundants": ["thrust"]}, "not a reaction"),
        ({"EI": "-B"}, "must be positive"),
        ({"EI": "B", "I": "I"}, "as well"),
        ({"EI": "B (1 - 2 x/h)"}, "must be positive"),
        (
            {
                "nodes": {"A": (0, 0), "B": ("l", 0)},
                "members": BEAMS[:1],
                "supports": [Pin("A"), Pin("B", displacement=("d", 0))],
            },
            "cannot follow",
        ),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(sm.InputError, match=words):
        Frame(**PORTAL | changes).solve()


def test_a_length_of_open_sign_names_the_line_to_add():
    nodes = {"A": ("a", 0), "B": ("b", 0)}
    with pytest.raises(sm.OpenOrderError, match="assume"):
        Frame(nodes=nodes, members=BEAMS[:1], supports=[Fixed("A")])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("displacement(Z, x)", "no member has a node"),
        ("displacement(B, up)", "not a direction"),
        ("displacement(B, 1)", "not a direction"),
        ("displacement(B, P)", "not a direction"),
        ("reaction(B, x)", "no support at"),
        ("moment(A, B, 2 h)", "off AB"),
        ("energy_share(bendng)", 'Did you mean "bending"'),
        ("spring_rate(B, y)", "infinite"),
    ],
)
def test_bad_queries(query, words):
    with pytest.raises(sm.InputError, match=words):
        Frame(**PORTAL).solve().find(query)


def test_a_free_body_has_only_relative_movements():
    with pytest.raises(sm.MechanismError, match="relative_displacement"):
        sm.load("closed-ring").solve().displacement("B", "y")

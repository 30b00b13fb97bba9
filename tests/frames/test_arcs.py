"""Arches, rings and thick curved bars."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

from symmech import Arc, Distributed, Fixed, Force, Frame, Link, Pin, Roller
from tests.frames.random_frames import E, G, in_pynite
from tests.helpers import same

HALF = {"A": ("-R", 0), "B": ("R", 0), "C": (0, "R")}
QUARTERS = [Arc("B", "C", (0, 0), "pi/2"), Arc("A", "C", (0, 0), "-90 deg")]
THICK = ["bending", "axial", "shear", "curvature"]


@pytest.mark.parametrize(
    ("load", "thrust"),
    [
        (Force("C", fy="-P"), "P / pi"),
        (Distributed(on=("A", "C", "B"), fy="-w", projected=True), "4 w R / (3 pi)"),
        (Distributed(on=("A", "C", "B"), fy="-w"), "w R / 2"),
        (Distributed(on=("B", "C", "A"), normal="p"), "0"),
    ],
)
def test_two_hinged_semicircle(load, thrust):
    arch = Frame(nodes=HALF, members=QUARTERS, supports=[Pin("A"), Pin("B")], loads=[load]).solve()
    assert same(arch.reaction("A", "x"), thrust)
    assert arch.verify()


def test_tied_arch():
    members, supports = [*QUARTERS, Link("A", "B")], [Pin("A"), Roller("B")]
    arch = Frame(nodes=HALF, members=members, supports=supports, loads=[Force("C", fy="-P")])
    assert same(arch.solve().axial_force("A", "B"), "P / (pi + 4 I / (A R^2))")


def test_a_ring_of_one_member_under_pressure():
    ring = Frame(
        nodes={"A": ("R", 0)},
        members=[Arc("A", "A", (0, 0))],
        loads=[Distributed(on=("A", "A"), normal="-p")],
        effects=["bending", "axial"],
    ).solve()
    assert same(ring.axial_force("A", "A", "x"), "p R")
    assert ring.moment("A", "A", "x") == 0


@pytest.mark.parametrize("angle", ["pi", "-pi"])
def test_thick_ring_either_way_round(angle):
    ring = Frame(
        nodes={"A": (0, "R"), "B": (0, "-R")},
        members=[Arc("A", "B", (0, 0), angle), Arc("B", "A", (0, 0), angle)],
        supports=[Fixed("B")],
        loads=[Force("A", fy="P")],
        effects=THICK,
    ).solve()
    sign = "" if angle == "pi" else "-"
    assert same(ring.moment("A", "B"), f"{sign}P (R - e) / pi")


def test_thick_bar_with_a_section():
    b, h, R, P = 2, 3, 4, 5
    bar = Frame(
        nodes={"A": ("R", 0), "B": (0, "R")},
        members=[Arc("A", "B", (0, 0), "pi/2")],
        supports=[Fixed("A")],
        loads=[Force("B", fy="P")],
        effects=THICK,
        section={"shape": "rectangle", "width": "b", "height": "h"},
        values={"b": b, "h": h, "R": R, "P": P, "E": E, "G": G},
    ).solve()
    area = b * h
    e = R - area / quad(lambda r: b / r, R - h / 2, R + h / 2)[0]
    expected = math.pi * P * R / (4 * area) * (R / (e * E) - 1 / E + 1.2 / G)
    result = bar.find("displacement(B, y)")
    assert result.value == pytest.approx(expected, rel=1e-10)
    assert result.text.count("ln(") == 1


def test_rounded_coordinates_may_end_an_arc():
    nodes = {"A": (2.0, 0), "B": (2 * math.cos(1.1), 2 * math.sin(1.1))}
    parts = {"members": [Arc("A", "B", (0, 0), 1.1)], "supports": [Fixed("A")]}
    bar = Frame(nodes=nodes, loads=[Force("B", fy=1)], EI=1, **parts).solve()
    expected = 8 * quad(lambda t: (math.cos(t) - math.cos(1.1)) ** 2, 0, 1.1)[0]
    assert bar.find("displacement(B, y)").value == pytest.approx(expected, rel=1e-10)


SUPPORTS = [{"type": "fixed", "at": "A"}, {"type": "roller", "at": "B", "direction": "z"}]
TIP = {"type": "force", "at": "B", "fx": 2, "fy": -1}


def chords(count):
    """The end node of the tilted half ring below, made of straight members in Pynite."""
    angles = np.linspace(0, np.pi, count + 1)
    names = ["A", *(f"n{k}" for k in range(1, count)), "B"]
    nodes = {
        n: (3 * np.cos(t), 5 * np.sin(t), 4 * np.cos(t)) for n, t in zip(names, angles, strict=True)
    }
    sizes = {"I": 2, "EI_lateral": 2 * E, "J": 3, "A": 5}
    members = [{"start": a, "end": b, **sizes} for a, b in pairwise(names)]
    loads = [
        {"on": on, "fz": 1 + 3 * np.array(ends) / np.pi, "fy": np.sin(2 * np.array(ends))}
        for on, ends in zip(pairwise(names), pairwise(angles), strict=True)
    ]
    frame = {"nodes": nodes, "members": members, "supports": SUPPORTS, "loads": [TIP, *loads]}
    end = in_pynite(frame).nodes["B"]
    return np.array([getattr(end, key)["Combo 1"] for key in ("DX", "RY", "RxnFZ")])


def test_a_tilted_arc_is_the_limit_of_its_chords():
    ours = Frame(
        nodes={"A": (3, 0, 4), "B": (-3, 0, -4)},
        members=[Arc("A", "B", (0, 0, 0), "pi", normal=(-4, 0, 3), I=2, J=3, A=5, E=E, G=G)],
        supports=SUPPORTS,
        loads=[TIP, Distributed(on=("A", "B"), fz=[1, 4], fy="sin(2 theta)")],
        effects=["bending", "torsion", "axial"],
    ).solve()
    queries = "displacement(B, x)", "rotation(B, y)", "reaction(B, z)"
    extrapolated = (4 * chords(80) - chords(40)) / 3
    assert [ours.find(query).value for query in queries] == pytest.approx(extrapolated, rel=1e-4)


def test_the_angle_along_an_arc_may_come_through_an_abbreviation():
    bar = Frame(
        nodes={"A": ("R", 0), "B": (0, "R")},
        members=[Arc("A", "B", (0, 0), I="K")],
        supports=[Fixed("A")],
        loads=[Force("B", fy="P")],
        let={"K": "I cos(theta)"},
    ).solve()
    assert same(bar.displacement("B", "y"), "P R^3 / (E I)")
    assert bar.derivation().verify()

"""Sections whose principal axes are inclined bend in both planes at once."""

import math
from itertools import pairwise

import numpy as np
import pytest

import symmech as sm
from symmech import Arc, Distributed, Fixed, Force, Frame, Pin, Roller, Straight
from tests.frames.random_frames import E, in_pynite, random_frame
from tests.helpers import same

TURNED = {"shape": "rectangle", "width": 1, "height": 2, "rotation": "45 deg"}
SPAN = {"A": (0, 0), "B": ("l", 0)}
PORTAL = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}
QUARTER = {"A": ("R", 0), "B": (0, "R")}


def solved(nodes, supports, loads, members=None, section=TURNED, **keys):
    members = members or [Straight(*ends) for ends in pairwise(nodes)]
    parts = {"members": members, "supports": supports, "loads": loads}
    return Frame(nodes=nodes, section=section, **parts, **keys).solve()


def test_an_angle_on_a_pin_and_a_roller():
    beam = solved(
        {"A": (0, 0), "B": ("60 in", 0), "C": ("120 in", 0)},
        [Pin("A"), Roller("C")],
        [Force("B", fy="-100 lb")],
        section={"shape": "angle", "width": "3 in", "height": "3 in", "thickness": "1/4 in"},
        E="30 Mpsi",
    )
    # P l^3 / (48 E I) along each principal axis. It gives way most toward the heel.
    queries = ["displacement(B, y)", "displacement(B, z)"]
    inches = [result.value / 0.0254 for result in beam.results(queries)]
    assert inches == pytest.approx([-0.149187, -0.088705], abs=1e-6)
    derivation = beam.derivation(queries)
    words = " ".join(derivation.render("text").split())
    assert "2*I_xy*M*M'" in words
    assert "No support holds C along z" in words
    assert "integral(" in words.split("Castigliano")[-1]
    assert derivation.verify()


def test_a_cantilever_by_its_principal_axes():
    section = {"shape": "rectangle", "width": "b", "height": "h", "rotation": "alpha"}
    arm = solved(SPAN, [Fixed("A")], [Force("B", fy="P")], section=section)
    deep, flat = "4 P l^3 / (E b h^3)", "4 P l^3 / (E h b^3)"
    assert same(arm.displacement("B", "y"), f"{deep} * cos(alpha)^2 + {flat} * sin(alpha)^2")
    assert same(arm.displacement("B", "z"), f"({flat} - {deep}) sin(alpha) cos(alpha)")


@pytest.mark.parametrize(("seed", "space"), [(1, False), (2, False), (3, True), (4, True)])
def test_against_the_stiffness_method_with_turned_members(seed, space):
    frame = random_frame(seed, space)
    beams = [m for m in frame["members"] if "type" not in m]
    for member in beams:
        member |= {"I": 2 * 3**3 / 12, "EI_lateral": E * 3 * 2**3 / 12}
    theirs = in_pynite(frame)
    for member in beams:
        del member["I"], member["EI_lateral"]
        member["section"] = {"shape": "rectangle", "width": 2, "height": 3, "rotation": "30 deg"}
        # Pynite turns a member about start-to-end, from axes of its own.
        twin = theirs.members[member["start"] + member["end"]]
        tangent, up, _ = twin.T()[:3, :3]
        level = np.array([-tangent[2], 0, tangent[0]]) if tangent[2] else np.array([0, 0, 1])
        left = np.cross(level, tangent)
        twin.rotation = math.degrees(math.atan2(np.cross(up, left) @ tangent, up @ left)) - 30
    theirs.analyze_linear(check_stability=False, sparse=False)
    ours = Frame(**frame).solve()
    places = [(node, axis) for node in frame["nodes"] for axis in "xyz"]
    expected = [getattr(theirs.nodes[n], f"D{axis.upper()}")["Combo 1"] for n, axis in places]
    found = [ours.find(f"displacement({node}, {axis})").value for node, axis in places]
    assert found == pytest.approx(expected, abs=1e-9 * max(map(abs, expected)))
    assert ours.verify()


def test_an_arc():
    # I_x = I_y = 5/12 and I_xy = -1/4. M = -P R cos t, and a unit load along z gives M' = R cos t.
    for arc, sign in ((Arc("A", "B", (0, 0)), -1), (Arc("B", "A", (0, 0), "-pi/2"), 1)):
        ring = solved(QUARTER, [Fixed("A")], [Force("B", fy="P")], [arc], J="J")
        assert same(ring.displacement("B", "y"), "15 pi P R^3 / (16 E)")
        assert same(sign * ring.displacement("B", "z"), "9 pi P R^3 / (16 E)")


def test_a_prop_that_holds_it_sideways_takes_no_side_force():
    supports = [Fixed("A"), Pin("B")]
    beam = solved(SPAN, supports, [Distributed(on="AB", fy="-w")])
    assert same(beam.reaction("B", "y"), "3 w l / 8")
    assert beam.reaction("B", "z") == 0


def test_a_sway_that_nothing_holds_is_refused_and_the_rest_is_answered():
    portal = solved(PORTAL, [Pin("A"), Pin("D")], [Force("B", fx="P")], J=1)
    assert same(portal.reaction("A", "x"), "-P/2")
    with pytest.raises(sm.MechanismError, match="nothing holds"):
        portal.displacement("B", "z")


def test_a_given_stiffness_replaces_the_sections():
    parts = SPAN, [Fixed("A")], [Force("B", fy="P")]
    assert same(solved(*parts, I="I").displacement("B", "y"), "P l^3 / (3 E I)")
    braced = solved(*parts, EI_lateral="E")  # I_x - I_xy^2/I_y = 5/12 - 1/16
    assert same(braced.displacement("B", "y"), "16 P l^3 / (17 E)")
    with pytest.raises(sm.InputError, match="EI_lateral is too small"):
        solved(*parts, EI_lateral="E/10")


def test_a_thick_arc_is_refused():
    parts = {"A": (9, 0), "B": (0, 9)}, [Fixed("A")], [Force("B", fy="P")], [Arc("A", "B", (0, 0))]
    hook = solved(*parts, effects=["curvature"])
    assert same(hook.reaction("A", "y"), "-P")
    with pytest.raises(sm.InputError, match="thick arcs"):
        hook.displacement("B", "y")

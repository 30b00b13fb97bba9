"""Random plane and space frames, against the stiffness method."""

import numpy as np
import pytest

import symmech as sm
from tests.frames.random_frames import in_pynite, random_frame


def assert_close(found, expected):
    expected = np.array(expected)
    assert np.array(found) == pytest.approx(expected, abs=1e-9 * abs(expected).max() + 1e-14)


@pytest.mark.parametrize("space", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_movements_reactions_and_forces(seed, space):
    frame = random_frame(seed, space)
    ours, theirs = sm.Frame(**frame).solve(), in_pynite(frame)
    supported = [support["at"] for support in frame["supports"]]
    for quantity, prefix, nodes in [
        ("displacement", "D", frame["nodes"]),
        ("rotation", "R", frame["nodes"]),
        ("reaction", "RxnF", supported),
        ("reaction_moment", "RxnM", supported),
    ]:
        places = [(node, axis) for node in nodes for axis in "xyz"]
        assert_close(
            [ours.find(f"{quantity}({node}, {axis})").value for node, axis in places],
            [
                getattr(theirs.nodes[node], prefix + axis.upper())["Combo 1"]
                for node, axis in places
            ],
        )
    ends = [(member["start"], member["end"]) for member in frame["members"]]
    assert_close(
        [ours.find(f"axial_force({a}, {b})").value for a, b in ends],
        [-theirs.members[a + b].axial(0) for a, b in ends],
    )
    assert ours.verify()


@pytest.mark.parametrize("seed", [102, 108, 111, 120])
def test_bending_alone_is_the_limit_of_members_that_hardly_stretch(seed):
    frame = random_frame(seed, space=seed % 2)
    for support in frame["supports"]:
        support.pop("displacement", None)
    stiff = [m if "type" in m else m | {"A": m["A"] * 1e7} for m in frame["members"]]
    theirs = in_pynite(frame | {"members": stiff})
    ours = sm.Frame(**frame | {"effects": ["bending", "torsion"]}).solve()
    places = [(support["at"], axis) for support in frame["supports"] for axis in "xyz"]
    expected = [getattr(theirs.nodes[n], f"RxnF{axis.upper()}")["Combo 1"] for n, axis in places]
    found = [ours.find(f"reaction({node}, {axis})").value for node, axis in places]
    assert found == pytest.approx(expected, abs=2e-5 * max(map(abs, expected)))
    assert ours.derivation("reaction(A, x)").verify()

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

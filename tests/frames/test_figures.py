"""The deflected shape is summed from the strains, so it checks the derivatives of the energy."""

import numpy as np
import pytest

import symmech as sm
from symmech.frames.diagrams import movements
from symmech.frames.drawn import DrawnFrame, frame_sample
from tests.frames.random_frames import random_frame

NAMES = ["portal-frame", "three-bar-truss", "thick-half-ring", "curved-cantilever", "shigley-4-12"]


@pytest.mark.parametrize("source", [*NAMES, 1, 2, 3, 4])
def test_the_drawn_shape_passes_through_the_derived_displacements(source):
    frame = sm.load(source) if source in NAMES else sm.Frame(**random_frame(source, source % 2))
    solution = frame.solve()
    drawn = DrawnFrame(
        solution._analysis.model, frame_sample(solution._analysis.model, solution._analysis.scope)
    )
    moves = movements(drawn, solution._analysis.work)
    found = np.array([move[0] for move in moves.values()] + [move[-1] for move in moves.values()])
    nodes = [e.origin for e in moves] + [e.nodes[not e.path.backward] for e in moves]
    exact = np.array([[drawn.at(solution.displacement(n, a)) for a in "xyz"] for n in nodes])
    assert found == pytest.approx(exact, abs=5e-3 * abs(exact).max())
    assert solution.plot().axes

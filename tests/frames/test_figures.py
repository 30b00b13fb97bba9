"""The deflected shape is summed from the strains, so it checks the derivatives of the energy."""

import numpy as np
import pytest

import symmech as sm
from symmech.frames.outline import Outline, frame_sample
from symmech.frames.response import movements
from tests.frames.random_frames import random_frame

NAMES = ["portal-frame", "three-bar-truss", "thick-half-ring", "curved-cantilever", "shigley-4-12"]


@pytest.mark.parametrize("source", [*NAMES, 1, 2, 3, 4])
def test_the_drawn_shape_passes_through_the_derived_displacements(source):
    frame = sm.load(source) if source in NAMES else sm.Frame(**random_frame(source, source % 2))
    solution = frame.solve()
    outline = Outline(
        solution._analysis.model, frame_sample(solution._analysis.model, solution._analysis.scope)
    )
    drawn = movements(outline, solution._analysis.work)
    found = np.array([move[0] for move in drawn.values()] + [move[-1] for move in drawn.values()])
    nodes = [e.origin for e in drawn] + [e.nodes[not e.path.backward] for e in drawn]
    exact = np.array([[outline.at(solution.displacement(n, a)) for a in "xyz"] for n in nodes])
    assert found == pytest.approx(exact, abs=5e-3 * abs(exact).max())
    assert solution.plot().axes

"""Representative values, key values, and the two back ends."""

import itertools
import math

import numpy as np
import pytest
import sympy

import symmech as sm
from symmech import drawing
from symmech.members.diagrams import member_sample
from symmech.notation.display import Style
from symmech.notation.text import text
from symmech.render.figures import pyplot, tikz
from symmech.render.figures.contours import level_lines
from symmech.render.figures.layout import Room, lay_out
from symmech.render.figures.marks import Text
from tests.render.programs import typesetting_faults


def labels(solution, name):
    (figure,) = (found for found in solution._analysis.figures() if found.name == name)
    items = (item for item in figure.draw().items if isinstance(item, drawing.Label))
    return {
        text(item.words, solution._analysis.style)
        for item in items
        if not hasattr(item.words, "sides")
    }


@pytest.mark.parametrize(
    "keys",
    [
        {"assume": ["a < c", "c < l/10"]},
        {"assume": ["a < c", "c^2 > 0.9*l^2"], "values": {"l": 2000}},
        {"assume": ["c < a", "F < 0"], "real": ["F"]},
    ],
    ids=str,
)
def test_representative_values_respect_the_assumptions(keys):
    loads = [sm.Force(at="a", down="F"), sm.Couple(at="c", cw="M")]
    solution = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=loads, **keys).solve()
    values = member_sample(solution._analysis.scope, solution._analysis.model.line).values
    named = {symbol.name: value for symbol, value in values.items()}
    assert all(sympy.sympify(fact, locals=named) for fact in keys["assume"])
    assert min(named["a"], named["c"]) > named["l"] / 50
    assert named["l"] == keys.get("values", named)["l"]


def test_key_values_are_the_handbook_ones():
    solution = sm.load("propped-uniform").solve()
    assert labels(solution, "shear") == {"5*w*l/8", "-3*w*l/8"}
    assert labels(solution, "moment") == {"-w*l^2/8", "9*w*l^2/128"}
    assert "-5*w*l^4/(384*E*I)" in labels(sm.load("simple-uniform").solve(), "deflection")


def test_a_peak_with_no_closed_form_gets_a_decimal():
    ramp = [sm.Distributed(down=[0, "w"])]
    beam = sm.Beam(length="l", supports=[sm.Fixed(0), sm.Roller("l")], loads=ramp)
    (peak,) = labels(beam.solve(), "deflection")
    assert peak.startswith("-0.00304") and peak.endswith(
        "*w*l^4/(E*I)"
    )  # of x^2 (2 x^3 - 9 x + 7)/240


def test_key_values_with_numbers():
    beam = sm.load("propped-uniform").replace(values={"w": "8 kN/m", "l": "4 m"})
    assert labels(beam.solve().derivation().solution, "moment") == {"-16 kN*m", "9 kN*m"}


def test_plot():
    solution = sm.load("simple-off-centre-load").solve()
    words = {found.get_text() for found in solution.plot("moment").axes[0].texts}
    assert words == {"$M(x)$", "$F a b/l$"}
    assert solution.plot()._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(sm.InputError, match='Did you mean "moment"'):
        solution.plot("moments")


def test_contours_of_a_paraboloid_are_circles():
    field = drawing.Contours(lambda x, y: 1 - x**2 - y**2, drawing.arc((0, 0), 1), levels=3)
    radii = [np.hypot(*points.T) for points in level_lines(field)]
    assert [r.mean() for r in radii] == pytest.approx(np.sqrt([0.75, 0.5, 0.25]), abs=0.01)
    assert max(map(np.ptp, radii)) < 0.002


def test_crowded_labels_keep_apart_in_matplotlib():
    a, b = sympy.symbols("a b")
    items = [drawing.Path([(0, 0), (1, 0)])]
    items += [drawing.Label((0.5 + k / 90, 0), a**k / (b + k), dot=True) for k in range(9)]
    figure = pyplot.draw(lay_out([drawing.Sketch(items)], Style(), Room()))
    boxes = [found.get_window_extent() for found in figure.axes[0].texts]
    assert len(boxes) == 9
    assert not any(p.overlaps(q) for p, q in itertools.combinations(boxes, 2))


def test_every_item_in_both_back_ends(tmp_path):
    kinds = "pin roller fixed guided spring rotational_spring clamp".split()
    sketch = [drawing.Support((k, 0), kind, label=kind) for k, kind in enumerate(kinds)]
    sketch += [
        drawing.Region(drawing.arc((3, 3), 1), [drawing.arc((3, 3), 0.5)]),
        drawing.Spread([(0, 0), (2, 0)], [(1, 0), (1, 0)], "50% & more", double=True),
        drawing.Arrow((6, 0, 1), (0, 0, 1), sympy.Symbol("T"), double=True),
        drawing.Turn((4, 0), True),
        drawing.Distance((3, 3), (4, 3), "r", None),
        drawing.Distance((0, 0), (3, 3), "d", (-1, 1)),
    ]
    curve = drawing.Path([(10**k, math.exp(-k)) for k in range(6)], "curve", "life")
    canvas = lay_out([drawing.Sketch(sketch), drawing.Graph([curve], log_x=True)], Style(), Room())
    assert {"10^2", "50% & more"} <= {m.parts[0][0] for m in canvas.marks if isinstance(m, Text)}
    assert pyplot.svg(canvas).count("<path") > 40
    start = r"\documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{tikz}"
    source = f"{start}\\begin{{document}}\n{tikz.picture(canvas)}\n\\end{{document}}"
    assert not typesetting_faults(source, tmp_path)

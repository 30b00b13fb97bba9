"""One description of a figure, for every back end. A kind yields `Figure`s from `figures`."""

from symmech.drawing.items import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Arrow,
    Contours,
    Distance,
    Hinge,
    Item,
    Label,
    Path,
    Region,
    Spread,
    Support,
    Turn,
    arc,
)
from symmech.drawing.panels import Diagram, Figure, Graph, Panel, Sketch
from symmech.drawing.sample import Sample, representative

__all__ = [
    "DOWN", "LEFT", "RIGHT", "UP", "Arrow", "Contours", "Diagram", "Distance", "Figure", "Graph",
    "Hinge", "Item", "Label", "Panel", "Path", "Region", "Sample", "Sketch", "Spread", "Support",
    "Turn", "arc", "representative",
]  # fmt: skip

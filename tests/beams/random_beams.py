"""Seeded random beams, as tables of exact fractions."""

import random
from fractions import Fraction

TYPES = ["pin", "roller", "roller", "fixed", "guided", "spring", "rotational_spring"]


def random_beam(seed):
    """The keys for `Beam`, and the nodes that every part of it stands on."""
    rng = random.Random(seed)

    def number(low=-9, high=9):
        return Fraction(rng.randint(low, high) or 1, rng.choice([1, 2, 3]))

    nodes = [Fraction(0)]
    for _ in range(rng.randint(2, 6)):
        nodes.append(nodes[-1] + number(1, 6))
    supports = []
    for at in rng.sample(nodes, rng.randint(1, min(4, len(nodes)))):
        support = {"type": rng.choice(TYPES), "at": at}
        if "spring" in support["type"]:
            support["k"] = number(1)
        if rng.random() < 0.25:
            turns = support["type"] in ("guided", "rotational_spring")
            support["rotation" if turns else "displacement"] = number()
        supports.append(support)
    clamped = [s["at"] for s in supports if s["type"] in ("fixed", "guided", "rotational_spring")]
    hinges = [x for x in nodes[1:-1] if x not in clamped and rng.random() < 0.15]
    beam = {"length": nodes[-1], "EI": number(1), "supports": supports, "hinges": hinges}
    if rng.random() < 0.25:
        beam["GA"] = number(1)
    loads = []
    for _ in range(rng.randint(1, 4)):
        at, kind = rng.choice(nodes), rng.choice(["force", "couple", "distributed"])
        if kind == "distributed" and "GA" not in beam:
            start, end = sorted(rng.sample(nodes, 2))
            loads.append({"type": kind, "start": start, "end": end, "up": [number(), number()]})
        elif kind == "couple" and at not in hinges:
            loads.append({"type": kind, "at": at, "ccw": number()})
        else:
            loads.append({"type": "force", "at": at, "up": number()})
    steps = [k for k in range(len(nodes) - 1) if rng.random() < 0.3]
    segments = [{"start": nodes[k], "end": nodes[k + 1], "EI": number(1)} for k in steps]
    return beam | {"loads": loads, "segments": segments}, nodes

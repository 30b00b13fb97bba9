"""Seeded random frames on whole-number grids, and the same frames in Pynite."""

import itertools
import random

import numpy as np
from Pynite import FEModel3D

E, G = 200, 80
FREEDOMS = ("DX", "DY", "DZ", "RX", "RY", "RZ")


def random_frame(seed, space):
    """A tree from a clamp, so that it stands; then loops, bars, supports and loads at random."""
    rng, axes = random.Random(seed), "xyz"[: 2 + space]
    grid = [(i, j, k) for i in range(6) for j in range(5) for k in range(4 if space else 1)]
    while True:
        nodes = dict(zip("ABCDEF", rng.sample(grid, rng.randint(3, 6)), strict=False))
        if not _three_in_line(list(nodes.values())):  # Pynite would join a member to the third
            break
    names = list(nodes)

    def beam(start, end):
        sizes = {key: rng.randint(1, 9) for key in ("A", "I", "J")}
        return {"start": start, "end": end, **sizes, "EI_lateral": E * rng.randint(1, 9)}

    members = [
        beam(*rng.sample([rng.choice(names[:k]), names[k]], 2)) for k in range(1, len(names))
    ]
    for _ in range(rng.randint(0, 2)):
        start, end = rng.sample(names, 2)
        if all({m["start"], m["end"]} != {start, end} for m in members):
            bar = {"type": "bar", "start": start, "end": end, "A": rng.randint(1, 9)}
            hinged = beam(start, end) | {"hinges": [end]}
            members.append(rng.choice([bar, beam(start, end), hinged]))
    supports = [{"type": "fixed", "at": "A"}]
    for node in rng.sample(names[1:], rng.randint(0, 2)):
        support = {"type": rng.choice(["pin", "roller", "spring", "fixed"]), "at": node}
        if support["type"] in ("roller", "spring"):
            support["direction"] = rng.choice(axes)
        if support["type"] == "spring":
            support["k"] = rng.randint(1, 99)
        elif rng.random() < 0.4:
            support["displacement"] = rng.randint(1, 9) / 100
        supports.append(support)
    loads = [
        {"type": "force", "at": names[-1]} | {f"f{a}": rng.randint(1, 9) for a in axes},
        {"type": "couple", "at": rng.choice(names)}
        | {f"m{a}": rng.randint(-9, 9) for a in ("xyz" if space else "z")},
    ]
    for member in rng.sample([m for m in members if "type" not in m], 2):
        on = rng.sample([member["start"], member["end"]], 2)
        ramp = [rng.randint(-5, 5), rng.randint(-5, 5)]
        loads.append({"type": "distributed", "on": on, f"f{rng.choice(axes)}": ramp})
    parts = {"members": members, "supports": supports, "loads": loads}
    return {"nodes": nodes, "effects": ["bending", "torsion", "axial"], "E": E, "G": G, **parts}


def _three_in_line(points):
    triples = itertools.combinations(np.array(points), 3)
    return any(not np.cross(b - a, c - a).any() for a, b, c in triples)


def in_pynite(frame):
    model = FEModel3D()
    model.add_material("steel", E, G, 0.25, 0)
    for name, point in frame["nodes"].items():
        model.add_node(name, *point)
    for m in frame["members"]:
        name = m["start"] + m["end"]
        model.add_section(name, m["A"], m.get("EI_lateral", E) / E, m.get("I", 1), m.get("J", 1))
        model.add_member(name, m["start"], m["end"], "steel", name)
        if "type" in m:
            model.def_releases(name, Ryi=True, Rzi=True, Rxj=True, Ryj=True, Rzj=True)
        elif "hinges" in m:
            model.def_releases(name, Rxj=True, Ryj=True, Rzj=True)
    for s in frame["supports"]:
        way = "D" + s.get("direction", "y").upper()
        if s["type"] == "spring":
            model.def_support_spring(s["at"], way, s["k"])
            continue
        held = {"fixed": FREEDOMS, "pin": FREEDOMS[:3], "roller": [way]}[s["type"]]
        model.def_support(s["at"], *(freedom in held for freedom in FREEDOMS))
        if "displacement" in s:
            model.def_node_disp(s["at"], way, s["displacement"])
    for load in frame["loads"]:
        for key in load.keys() - {"type", "at", "on"}:
            if "at" in load:
                model.add_node_load(load["at"], key.upper(), load[key])
            elif "".join(load["on"]) in model.members:
                model.add_member_dist_load("".join(load["on"]), key.upper(), *load[key])
            else:
                model.add_member_dist_load("".join(load["on"][::-1]), key.upper(), *load[key][::-1])
    model.analyze_linear(check_stability=False, sparse=False)
    return model

"""An independent beam solver: the direct stiffness method, in exact fractions.

It shares nothing with the package. With consistent loads it is exact at the nodes for stepped
beams under linearly varying load, with or without shear deformation under point loads.
"""

from fractions import Fraction
from itertools import pairwise


def element(h, ei, ga):
    phi = 12 * ei / (ga * h * h) if ga else 0
    rows = [
        [12, 6 * h, -12, 6 * h],
        [6 * h, (4 + phi) * h * h, -6 * h, (2 - phi) * h * h],
        [-12, -6 * h, 12, -6 * h],
        [6 * h, (2 - phi) * h * h, -6 * h, (4 + phi) * h * h],
    ]
    return [[ei / (h**3 * (1 + phi)) * entry for entry in row] for row in rows]


def gauss(matrix, right):
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for k in range(len(rows)):
        pivot = next((r for r in range(k, len(rows)) if rows[r][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [entry / rows[k][k] for entry in rows[k]]
        for r, row in enumerate(rows):
            if r != k and row[k]:
                rows[r] = [a - row[k] * b for a, b in zip(row, rows[k], strict=True)]
    return [row[-1] for row in rows]


def solve(beam, nodes):
    """Movements and reactions keyed by (position, "y" or "turn"), and the energy of a beam
    without spread loads; or None for a mechanism."""
    freedoms = [(x, way) for x in nodes for way in ("y", "turn")]
    freedoms += [(x, "turn before") for x in beam["hinges"]]
    index = {name: k for k, name in enumerate(freedoms)}
    stiffness = [[Fraction(0)] * len(index) for _ in index]
    load = [Fraction(0)] * len(index)
    for a, b in pairwise(nodes):
        h = b - a
        ei = next((s["EI"] for s in beam["segments"] if s["start"] <= a < s["end"]), beam["EI"])
        ends = [
            (a, "y"),
            (a, "turn"),
            (b, "y"),
            (b, "turn before" if b in beam["hinges"] else "turn"),
        ]
        p = q = 0
        for spread in beam["loads"]:
            if spread["type"] == "distributed" and spread["start"] <= a < spread["end"]:
                first, last = spread["up"]
                rate = (last - first) / (spread["end"] - spread["start"])
                p += first + rate * (a - spread["start"])
                q += first + rate * (b - spread["start"])
        shares = [
            h * (7 * p + 3 * q) / 20,
            h * h * (3 * p + 2 * q) / 60,
            h * (3 * p + 7 * q) / 20,
            -h * h * (2 * p + 3 * q) / 60,
        ]
        for i, row, share in zip(ends, element(h, ei, beam.get("GA")), shares, strict=True):
            load[index[i]] += share
            for j, entry in zip(ends, row, strict=True):
                stiffness[index[i]][index[j]] += entry
    for point in beam["loads"]:
        if point["type"] != "distributed":
            way = "y" if point["type"] == "force" else "turn"
            load[index[point["at"], way]] += point.get("up", 0) + point.get("ccw", 0)
    matrix, right, held = [row[:] for row in stiffness], load[:], []
    ways = {"fixed": ("y", "turn"), "guided": ("turn",), "rotational_spring": ("turn",)}
    for support in beam["supports"]:
        for way in ways.get(support["type"], ("y",)):
            k = index[support["at"], way]
            imposed = support.get("displacement" if way == "y" else "rotation", 0)
            held.append((k, support.get("k")))
            if "k" in support:
                matrix[k][k] += support["k"]
                right[k] += support["k"] * imposed
            else:
                matrix[k], right[k] = [Fraction(j == k) for j in range(len(index))], imposed
    moved = gauss(matrix, right)
    if moved is None:
        return None
    inner = [sum(a * b for a, b in zip(row, moved, strict=True)) for row in stiffness]
    reactions = {freedoms[k]: inner[k] - load[k] for k, _ in held}
    energy = sum(f * u for f, u in zip(inner, moved, strict=True)) / 2
    energy += sum(reactions[freedoms[k]] ** 2 / (2 * rate) for k, rate in held if rate)
    return dict(zip(freedoms, moved, strict=True)), reactions, energy

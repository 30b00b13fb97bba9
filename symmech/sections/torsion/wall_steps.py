"""The working for thin walls: strips, Bredt's cell, and several cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sympy import Abs, Add, Expr, Integral, S, Symbol, sqrt

from symmech.algebra import build
from symmech.core.steps import Equation, Sentence, Step, Table, equation, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.sections.outline import Curved, Edge
from symmech.sections.torsion.network import Wall, pieces
from symmech.sections.torsion.notation import Notation
from symmech.sections.torsion.thin_walled import ThinWalled

_MOST_STRESSES = 12


def numbered(n: Notation, theory: ThinWalled, head: str) -> list[Symbol]:
    """One symbol for each cell."""
    count = len(theory.cells)
    return [
        n.name(f"{head}_{k + 1}" if count > 1 else {"A": "A_m"}.get(head, head))
        for k in range(count)
    ]


def walls(n: Notation, theory: ThinWalled) -> Iterator[Step]:
    yield _listing(n, theory)
    shares = [n.name("J_c"), n.name("J_o")] if theory.cells and theory.open else [n.J, n.J]
    means = {
        shares[0]: theory.closed_share.expr,
        shares[1]: theory.open_share.expr,
        n.J: theory.constant,
    }
    if theory.cells:
        yield from _cells(n, theory, shares[0], means)
    if theory.open:
        yield _strips(n, theory, shares[1], means)
    if theory.cells and theory.open:
        yield n.step(
            "Cells and open walls",
            "They twist together, so their torques add.",
            [equation(n.T, n.load * Add(*shares), n.law), n.constant],
            means,
        )


def _listing(n: Notation, theory: ThinWalled) -> Step:
    def row(index: int, wall: Wall) -> tuple[Sentence, ...]:
        cells = " and ".join(str(k + 1) for k in sorted(theory.beside.get(index, ())))
        sizes = (say("{}", n.shown(size, dim.LENGTH)) for size in (wall.length, wall.thickness))
        return (say("{}", wall.name), *sizes, *[say("{}", cells or "none")] * bool(theory.cells))

    header = ("Wall", "Length", "Thickness", *["Cell"] * bool(theory.cells))
    count = len(theory.cells)
    closed = {0: "no cell", 1: "one cell"}.get(count, f"{count} cells")
    reason = say(
        "The walls are taken as thin, and their centre lines enclose {}. All twist by {} per unit "
        "length.",
        closed,
        n.theta,
    )
    if theory.shape.name == "thin_walled" and (count := pieces(theory.walls)) > 1:
        reason += say(f" They form {count} pieces that no node joins.")
    by_point: dict[object, set[str]] = {}
    for wall in theory.walls:
        by_point.setdefault(wall.edge.start, set()).add(wall.start)
        by_point.setdefault(wall.edge.end, set()).add(wall.end)
    for names in by_point.values():
        if len(names) > 1 and theory.shape.name == "thin_walled":
            reason += say(
                " The nodes {} coincide but are not joined: there is a slit.", joined(sorted(names))
            )
    subjects: dict[tuple[int, int], tuple[Expr, ...]] = {}
    for index, wall in enumerate(theory.walls):
        subjects |= {(index, 1): (_span(wall.edge),), (index, 2): (wall.thickness,)}
    rows = tuple(row(*pair) for pair in enumerate(theory.walls))
    table = Table(tuple((word,) for word in header), rows, subjects)
    return n.step("Walls", reason, n.given, table=table)


def _span(edge: Edge) -> Expr:
    """A wall's length, from its ends or its angles, to test the one that is listed."""
    if isinstance(edge, Curved):
        return edge.a * Abs(edge.last - edge.first)
    return sqrt(Add(*((b - a) ** 2 for a, b in zip(edge.start, edge.end, strict=True))))


def _cells(n: Notation, theory: ThinWalled, share: Expr, means: dict[Expr, Expr]) -> Iterator[Step]:
    flows, areas = numbered(n, theory, "q"), numbered(n, theory, "A")
    means = means | dict(zip(areas, (area.expr for area in theory.areas), strict=True))
    means |= dict(zip(flows, (n.load * flow.expr for flow in theory.flows), strict=True))
    several = len(flows) > 1
    yield n.step(
        "Shear flow",
        say(
            "By the membrane analogy the stress function is level over {}, and falls evenly across "
            "a wall. Its height is the anticlockwise shear flow {}, the stress times the "
            "thickness{}. "
            "The centre lines enclose {}:",
            "each cell" if several else "the cell",
            n.name("q_i") if several else flows[0],
            "; a shared wall carries the difference of two" * several,
            "these areas" if several else "this area",
        ),
        [
            equation(a, n.shown(value, dim.AREA))
            for a, value in zip(areas, theory.areas, strict=True)
        ],
        means,
    )
    rows: list[Equation] = []
    for circuit, area in zip(theory.circuits, areas, strict=True):
        terms = (n.times(n.tidy(c), flows[k]) for k, c in circuit.items())  # type: ignore[call-overload]
        rows.append(equation(build.total(terms), 2 * n.load * area))
    yield n.step(
        "Compatibility",
        say(
            "The warping must return to its own value round {}. So the stress, integrated along "
            "the walls, is {} times the area: each wall counts by its length over its thickness.",
            "each cell" if several else "the cell",
            2 * n.load,
        ),
        rows + [equation(q, n.loaded(flow)) for q, flow in zip(flows, theory.flows, strict=True)],
        means,
    )
    moment = Add(*(2 * a * q for a, q in zip(areas, flows, strict=True)))
    torque = n.T if share == n.J else n.name(f"{n.T}_c")
    yield n.step(
        "Torque of the cells" if several else "Torque of the cell",
        "The moment of a constant flow is twice the flow times the area that it encloses (Bredt).",
        [
            equation(torque, moment, n.load * share),
            equation(share, n.shown(theory.closed_share, dim.SECOND_MOMENT)),
        ],
        means | ({} if torque == n.T else {torque: n.load * theory.closed_share.expr}),
    )


def _strips(n: Notation, theory: ThinWalled, share: Expr, means: dict[Expr, Expr]) -> Step:
    b, t, across = n.name("b_i"), n.name("t_i"), n.name("n", "s", "u")
    parabola = n.load * (t**2 / 4 - across**2)
    volume = n.times(S(2), b, Integral(parabola, (across, -t / 2, t / 2)))
    reason = say(
        "By the membrane analogy, the stress function across an open wall of thickness {} is the "
        "parabola {}. Twice its volume over a length {} is the torque {}, and the walls' torques "
        "add",
        t,
        parabola,
        b,
        equation(volume, n.load * b * t**3 / 3),
    )
    if theory.correction is None:
        reason += say(
            ". To allow for the ends, the exact {} of each rectangle replaces the third.",
            Symbol("k_1"),
        )
    elif theory.correction != 1:
        reason += say(
            ". The factor {} allows for the ends and the joints.", n.tidy(theory.correction)
        )
    else:
        reason += (".",)
    terms = Counter(n.tidy(theory.coefficient(w) * w.length * w.thickness**3) for w in theory.open)
    total = build.total(n.tidy(count * term) for term, count in terms.items())
    shown = n.shown(theory.open_share, dim.SECOND_MOMENT)
    middle = [total] * bool(total.free_symbols and total.is_Add and total != shown)
    torque = n.T if share == n.J else n.name(f"{n.T}_o")
    equations = [equation(torque, n.load * share), equation(share, *middle, shown)]
    table = _shares(n, theory) if len(theory.open) > 1 and not total.free_symbols else None
    return n.step("Open walls", reason, equations, means, table=table)


def _shares(n: Notation, theory: ThinWalled) -> Table:
    def row(wall: Wall) -> tuple[Sentence, ...]:
        factor = theory.coefficient(wall)
        share = n.shown(factor * wall.length * wall.thickness**3, dim.SECOND_MOMENT)
        return (wall.name,), (Measure(factor),), (share,)

    header = (
        ("Wall",),
        say("Factor of {}", n.name("b_i") * n.name("t_i") ** 3),
        say("Share of {}", n.J),
    )
    subjects: dict[tuple[int, int], tuple[Expr, ...]] = {}
    for index, wall in enumerate(theory.open):
        factor = theory.coefficient(wall)
        share = factor * _span(wall.edge) * wall.thickness**3
        subjects |= {(index, 1): (factor,), (index, 2): (share,)}
    return Table(header, tuple(map(row, theory.open)), subjects)


def wall_label(n: Notation, head: str, name: str) -> Symbol:
    return n.name(f"{head}_{name.replace('-', '_')}")


def wall_stresses(n: Notation, theory: ThinWalled) -> Step:
    found: dict[Expr, list[Symbol]] = {}
    names = Counter(wall.name for wall in theory.walls)
    for index, wall in enumerate(theory.walls):
        name = wall.name + f"_{index + 1}" * (names[wall.name] > 1)
        found.setdefault(n.stress(theory.wall_stress(index)), []).append(wall_label(n, "tau", name))
    reason: Sentence = ("A closed wall's stress is its flow over its thickness. ",) * bool(
        theory.cells
    )
    if theory.open:
        reason += say(
            "An open wall's stress is greatest on its faces, at {} times its thickness. ", n.load
        )
    reason += ("Concentration at the corners is ignored.",)
    peak = n.stress(theory.peak)
    shown = [equation(*labels[:4], value) for value, labels in found.items()]
    if len(theory.walls) == 1 or len(shown) > _MOST_STRESSES:
        shown = []
    return n.step(
        "Stresses in the walls",
        reason,
        [*shown, equation(n.peak, peak)],
        {n.peak: peak, **{name: value for value, labels in found.items() for name in labels}},
    )

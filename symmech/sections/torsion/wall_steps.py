"""The working for thin walls: strips, Bredt's cell, and several cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sympy import Abs, Add, Expr, Integral, S, Symbol, sqrt

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.core.steps import Equation, Sentence, Step, Table, equation, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.sections.outline import Curved, Edge, Point
from symmech.sections.torsion import laws
from symmech.sections.torsion.network import pieces
from symmech.sections.torsion.thin_walled import ThinWalled
from symmech.sections.torsion.twist import Twist

_MOST_STRESSES = 12


def walls(twist: Twist, theory: ThinWalled) -> Iterator[Step]:
    yield _listing(twist, theory)
    T, J = twist.T.label, twist.J.label
    if not theory.open:
        yield from _cells(twist, theory, T, J)
    elif not theory.cells:
        yield _strips(twist, theory, T, J)
    else:
        T_c, J_c, T_o, J_o = map(twist.sheet.free_label, (f"{T}_c", "J_c", f"{T}_o", "J_o"))
        yield from _cells(twist, theory, T_c, J_c)
        yield _strips(twist, theory, T_o, J_o)
        yield twist.step(
            "Cells and open walls",
            "They twist together, so their torques add.",
            [equation(T, twist.G_theta * (J_c + J_o), twist.G_theta * J), *twist.J.equations],
            {J_c: theory.closed_share.expr, J_o: theory.open_share.expr},
        )


def _listing(twist: Twist, theory: ThinWalled) -> Step:
    count = len(theory.cells)
    reason = say(
        "The walls are taken as thin, and their centre lines enclose {}. All twist by {} per unit "
        "length.",
        {0: "no cell", 1: "one cell"}.get(count, f"{count} cells"),
        twist.theta.label,
    )
    if theory.shape.name == "thin_walled":
        reason += _gaps(theory)
    header: list[Sentence] = [("Wall",), ("Length",), ("Thickness",)]
    if theory.cells:
        header.append(("Cell",))
    rows, subjects = [], dict[tuple[int, int], tuple[Expr, ...]]()
    for index, wall in enumerate(theory.walls):
        length, thickness = (
            twist.shown(size, dim.LENGTH) for size in (wall.length, wall.thickness)
        )
        cells = " and ".join(str(k + 1) for k in sorted(theory.beside.get(index, ())))
        rows.append(((wall.name,), (length,), (thickness,), (cells or "none",))[: len(header)])
        subjects |= {(index, 1): (_span(wall.edge),), (index, 2): (wall.thickness,)}
    return twist.step(
        "Walls", reason, twist.given, table=Table(tuple(header), tuple(rows), subjects)
    )


def _gaps(theory: ThinWalled) -> Sentence:
    """Words on separate pieces and on slits, which a user may not have meant."""
    count = pieces(theory.walls)
    words = say(f" They form {count} pieces that no node joins.") if count > 1 else ()
    nodes: dict[Point, set[str]] = {}
    for wall in theory.walls:
        nodes.setdefault(wall.edge.start, set()).add(wall.start)
        nodes.setdefault(wall.edge.end, set()).add(wall.end)
    for names in nodes.values():
        if len(names) > 1:
            slit = " The nodes {} coincide but are not joined: there is a slit."
            words += say(slit, joined(sorted(names)))
    return words


def _span(edge: Edge) -> Expr:
    """A wall's length, from its ends or its angles, to test the one that is listed."""
    if isinstance(edge, Curved):
        return edge.a * Abs(edge.last - edge.first)
    return sqrt(Add(*((b - a) ** 2 for a, b in zip(edge.start, edge.end, strict=True))))


def _constant(twist: Twist, J: Expr, share: Frac) -> list[Equation]:
    if twist.J.label == J:
        return twist.J.equations
    return [equation(J, twist.shown(share, dim.SECOND_MOMENT))]


def _cells(twist: Twist, theory: ThinWalled, T: Expr, J: Expr) -> Iterator[Step]:
    """T and J are the labels of the cells' own share."""
    A, q = ([line.label for line in lines] for lines in zip(*twist.cells, strict=True))
    several, G_theta = len(q) > 1, twist.G_theta
    cell = "each cell" if several else "the cell"
    yield twist.step(
        "Shear flow",
        say(
            f"By the membrane analogy the stress function is level over {cell}, and falls evenly "
            "across a wall. Its height is the anticlockwise shear flow {}, the stress times the "
            "thickness{}. The centre lines enclose {}:",
            twist.sheet.free_label("q_i") if several else q[0],
            "; a shared wall carries the difference of two" if several else "",
            "these areas" if several else "this area",
        ),
        [shown for area, _ in twist.cells for shown in area.equations],
    )
    circuits = (Add(*(twist.tidy(c) * q[k] for k, c in row.items())) for row in theory.circuits)
    shown = [equation(c, laws.circulation(G_theta, a)) for c, a in zip(circuits, A, strict=True)]
    shown += [one for _, flow in twist.cells for one in flow.equations]
    reason = say(
        f"The warping must return to its own value round {cell}. So the stress, integrated along "
        "the walls, is {} times the area: each wall counts by its length over its thickness.",
        laws.circulation(G_theta, S.One),
    )
    yield twist.step("Compatibility", reason, shown)
    volume, share = Add(*(a * flow for a, flow in zip(A, q, strict=True))), theory.closed_share
    yield twist.step(
        "Torque of the cells" if several else "Torque of the cell",
        "The moment of a constant flow is twice the flow times the area that it encloses (Bredt).",
        [
            equation(T, laws.torque(volume), G_theta * J),
            *_constant(twist, J, share),
        ],
        {T: G_theta * share.expr, J: share.expr} if theory.open else {},
    )


def _strips(twist: Twist, theory: ThinWalled, T: Expr, J: Expr) -> Step:
    """T and J are the labels of the open walls' own share."""
    b, t, across = map(twist.sheet.free_label, ("b_i", "t_i", "n s u"))
    G_theta, share = twist.G_theta, theory.open_share
    phi = G_theta * laws.parabola(t / 2, across)
    torque = laws.torque(b * Integral(phi, (across, -t / 2, t / 2)))
    reason = say(
        "By the membrane analogy, the stress function across an open wall of thickness {} is the "
        "parabola {}. Twice its volume over a length {} is the torque {}, and the walls' torques "
        "add.",
        t,
        phi,
        b,
        equation(torque, G_theta * laws.strip_constant(S.One / 3, b, t)),
    )
    if theory.correction is None:
        words = " To allow for the ends, the exact {} of each rectangle replaces the third."
        reason += say(words, Symbol("k_1"))
    elif theory.correction != 1:
        words = " The factor {} allows for the ends and the joints."
        reason += say(words, twist.tidy(theory.correction))
    terms = Counter(twist.tidy(theory.share(wall)) for wall in theory.open)
    total = build.total(twist.tidy(count * term) for term, count in terms.items())
    shown, table = [equation(T, G_theta * J)], None
    if total.free_symbols and total.is_Add and total != twist.tidy(share):
        shown.append(equation(J, total))
    if len(theory.open) > 1 and not total.free_symbols:
        table = _shares(twist, theory, laws.strip_constant(S.One, b, t))
    means = {T: G_theta * share.expr, J: share.expr} if theory.cells else {}
    shown += _constant(twist, J, share)
    return twist.step("Open walls", reason, shown, means, table)


def _shares(twist: Twist, theory: ThinWalled, b_t_cubed: Expr) -> Table:
    header = ("Wall",), say("Factor of {}", b_t_cubed), say("Share of {}", twist.J.label)
    rows, subjects = [], dict[tuple[int, int], tuple[Expr, ...]]()
    for index, wall in enumerate(theory.open):
        k, share = theory.coefficient(wall), twist.shown(theory.share(wall), dim.SECOND_MOMENT)
        rows.append(((wall.name,), (Measure(k),), (share,)))
        again = laws.strip_constant(k, _span(wall.edge), wall.thickness)
        subjects |= {(index, 1): (k,), (index, 2): (again,)}
    return Table(header, tuple(rows), subjects)


def wall_stresses(twist: Twist, theory: ThinWalled) -> Step:
    """Walls of equal stress share a line."""
    found: dict[Expr, list[Symbol]] = {}
    names = Counter(wall.name for wall in theory.walls)
    for index, wall in enumerate(theory.walls):
        name = f"{wall.name}_{index + 1}" if names[wall.name] > 1 else wall.name
        stress = twist.magnitude * twist.tidy(theory.wall_stress(index))
        label = twist.scope.symbols.unused(f"tau_{name.replace('-', '_')}")
        found.setdefault(stress, []).append(label)
    reason: Sentence = ()
    if theory.cells:
        reason += ("A closed wall's stress is its flow over its thickness. ",)
    if theory.open:
        words = "An open wall's stress is greatest on its faces, at {} times its thickness. "
        reason += say(words, twist.G_theta)
    reason += ("Concentration at the corners is ignored.",)
    shown = [equation(*labels[:4], value) for value, labels in found.items()]
    means = {name: value for value, labels in found.items() for name in labels}
    is_listed = len(theory.walls) > 1 and len(shown) <= _MOST_STRESSES
    return twist.step("Stresses in the walls", reason, shown if is_listed else [], means)

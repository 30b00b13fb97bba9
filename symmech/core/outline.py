"""Which steps a document shows at each level of detail, with nothing said twice."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

from sympy import Expr, preorder_traversal

from symmech.core.formula import PI, Formula
from symmech.core.steps import Detail, Equation, Sentence, Step, equation, joined, say
from symmech.core.worked import WorkedSolution
from symmech.notation.display import Measure, Shown, Substituted, WrittenProduct, WrittenSum
from symmech.notation.words import printable

_LIKEWISE = "Likewise for "
_AS_WRITTEN = WrittenSum, WrittenProduct, PI


@dataclass(frozen=True)
class Part:
    heading: str
    step: Step
    #: The titles of the steps that it stands for, by which figures find their places.
    titles: tuple[str, ...]


def outline(derivation: WorkedSolution, detail: Detail) -> list[Part]:
    usual = (derivation.solution.result_reason,)
    shown = [step for step in derivation.steps if step.detail <= detail]
    if detail is Detail.ANSWER:
        return [Part(printable(s.title), _bare(s, usual), (s.title,)) for s in shown]
    parts: list[Part] = []
    for step in shown:
        if parts and _concludes(step, parts[-1].step, usual):
            last = parts.pop()
            parts.append(Part("", _merged(last.step, step, usual), (*last.titles, step.title)))
        elif step.reason == usual and parts and _has_usual_reason(parts[-1].step, usual):
            names = joined(dict.fromkeys(found.sides[0] for found in step.equations))
            likewise = say(_LIKEWISE + "{}.", names if len(names) < 8 else "these")
            parts.append(Part("", replace(step, reason=likewise), (step.title,)))
        else:
            parts.append(Part("", step, (step.title,)))
    return [
        Part(printable(f"{number}. {part.step.title}"), _chained(part.step), part.titles)
        for number, part in enumerate(parts, 1)
    ]


def _chained(step: Step) -> Step:
    """d = a, and then d = b, read better as d = a = b."""
    found: list[Equation] = []
    for line in step.equations:
        if found and _same_subject(found[-1], line) and not (found[-1].note or line.note):
            found[-1] = _joined(found[-1], line)
        else:
            found.append(line)
    return replace(step, equations=tuple(found))


def _has_usual_reason(step: Step, usual: tuple[str]) -> bool:
    return step.reason[:1] in (usual, (_LIKEWISE,))


def _bare(step: Step, usual: tuple[str]) -> Step:
    """The answer without its working."""
    return replace(
        step, reason=_beyond(usual, step.reason), equations=tuple(map(unworked, step.equations))
    )


def _beyond(opening: Sentence, reason: Sentence) -> Sentence:
    """What the reason adds to these words, if it opens with them."""
    if not opening or reason[: len(opening)] != opening:
        return reason
    rest = reason[len(opening) :]
    return (rest[0].lstrip(), *rest[1:]) if rest and isinstance(rest[0], str) else rest


def unworked(found: Equation) -> Equation:
    kept = [k for k, side in enumerate(found.sides) if not isinstance(side, Substituted)]
    return replace(
        found,
        sides=tuple(found.sides[k] for k in kept),
        relations=tuple(found.relations[k - 1] for k in kept[1:]),
    )


def _same_subject(first: Equation, second: Equation) -> bool:
    equalities = {*first.relations, *second.relations} == {"="}
    return equalities and first.where == second.where and first.sides[0] == second.sides[0]


def _concludes(answers: Step, working: Step, usual: tuple[str]) -> bool:
    """Whether the answers finish this working, or are all that its words lead to."""
    if answers.detail is not Detail.ANSWER or working.detail is Detail.ANSWER:
        return False
    if not working.equations:
        return answers.reason == usual
    return any(_same_subject(a, w) for a in answers.equations for w in working.equations)


def _merged(working: Step, answers: Step, usual: tuple[str]) -> Step:
    """Each answer finishes the working's last line about it; the other answers follow."""
    lines, new = list(working.equations), []
    for answer in answers.equations:
        about = [k for k, line in enumerate(working.equations) if _same_subject(answer, line)]
        if about:
            lines[about[-1]] = _joined(lines[about[-1]], answer)
        else:
            new.append(answer)
    caveat = _beyond(working.reason, _beyond(usual, answers.reason))
    return replace(
        answers,
        title=answers.title if new else working.title,
        reason=(*working.reason, " ", *caveat) if caveat else working.reason,
        equations=(*lines, *new),
        table=working.table,
        meanings={**working.meanings, **answers.meanings},
    )


def _joined(first: Equation, second: Equation) -> Equation:
    """One chain, which ends in one number at most."""
    sides = list(first.sides)
    if isinstance(second.sides[-1], Measure):
        sides[1:] = [
            side for side in sides[1:] if not _is_number(side) or side in second.sides[:-1]
        ]
    more = [side for side in second.sides if not any(_repeats(side, s) for s in sides)]
    place = len(sides) - isinstance(sides[-1], Measure)
    sides[place:place] = more
    return equation(*sides, note=second.note or first.note, where=first.where)


def _repeats(side: Shown, earlier: Shown) -> bool:
    """Whether it is the earlier side again, perhaps in another order than that was written in."""
    if not (isinstance(side, Expr) and isinstance(earlier, Expr) and earlier.has(*_AS_WRITTEN)):
        return side == earlier
    first, second = (
        Counter(part for part in preorder_traversal(one) if part.is_Symbol and part != PI)
        for one in (side, earlier)
    )
    return first == second and Formula(side).expr == Formula(earlier).expr


def _is_number(side: Shown) -> bool:
    return isinstance(side, Measure) or bool(getattr(side, "is_number", False))

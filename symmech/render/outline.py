"""Which steps a document shows at each level of detail, with nothing said twice."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from symmech.core.derivation import Derivation
from symmech.core.steps import Detail, Equation, Step, equation, joined, say
from symmech.notation.display import Measure, Substituted
from symmech.notation.words import printable

_LIKEWISE = "Likewise for "


@dataclass(frozen=True)
class Part:
    heading: str
    step: Step
    #: The titles of the steps that it stands for, by which figures find their places.
    titles: tuple[str, ...]


def outline(derivation: Derivation, detail: Detail) -> list[Part]:
    usual = (derivation.solution._result_reason,)
    shown = [step for step in derivation.steps if step.detail <= detail]
    if detail is Detail.ANSWER:
        return [Part(printable(s.title), _bare(s, usual), (s.title,)) for s in shown]
    parts: list[Part] = []
    for step in shown:
        if parts and _concludes(step, parts[-1].step):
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
        last = found[-1] if found else None
        if (
            last
            and last.sides[0] == line.sides[0]
            and {*last.relations, *line.relations} == {"="}
            and not (last.where or line.where or last.note or line.note)
            and not any(isinstance(side, Measure) for side in last.sides)
        ):
            found[-1] = equation(*last.sides, *(s for s in line.sides if s not in last.sides))
        else:
            found.append(line)
    return replace(step, equations=tuple(found))


def _has_usual_reason(step: Step, usual: tuple[str]) -> bool:
    return step.reason[:1] in (usual, (_LIKEWISE,))


def _bare(step: Step, usual: tuple[str]) -> Step:
    """The answer without its working."""
    reason = () if step.reason == usual else step.reason
    return replace(step, reason=reason, equations=tuple(map(unworked, step.equations)))


def unworked(found: Equation) -> Equation:
    kept = [k for k, side in enumerate(found.sides) if not isinstance(side, Substituted)]
    return replace(
        found,
        sides=tuple(found.sides[k] for k in kept),
        relations=tuple(found.relations[k - 1] for k in kept[1:]),
    )


def _repeats(answer: Equation, working: Equation) -> bool:
    """Whether the answer says all that the working's line does."""
    same = answer.where == working.where and answer.sides[0] == working.sides[0]
    plain = working.relations == ("=",) and answer.relations[:1] == ("=",)
    numbers = plain and all(
        not getattr(found.sides[1], "free_symbols", None) for found in (answer, working)
    )
    return same and plain and (numbers or answer.sides[1] == working.sides[1])


def _concludes(answers: Step, working: Step) -> bool:
    return (
        answers.detail is Detail.ANSWER
        and working.detail is not Detail.ANSWER
        and any(_repeats(a, w) for a in answers.equations for w in working.equations)
    )


def _merged(working: Step, answers: Step, usual: tuple[str]) -> Step:
    def restated() -> Iterator[Equation]:
        for line in working.equations:
            answer = next((a for a in answers.equations if _repeats(a, line)), line)
            yield replace(answer, note=answer.note or line.note)

    new = [a for a in answers.equations if not any(_repeats(a, w) for w in working.equations)]
    caveat = () if answers.reason in (usual, working.reason) else (" ", *answers.reason)
    return replace(
        answers,
        title=answers.title if new else working.title,
        reason=working.reason + caveat,
        equations=(*restated(), *new),
        table=working.table,
    )

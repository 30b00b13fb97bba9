"""What commit 98a88bd released still works. record.py made the data from a checkout of it."""

import json

import pytest

import symmech as sm
from symmech.files.library import bundled
from tests.compatibility import record

#: Where the release was wrong: (problem, query) to the right samples, each with its reason.
CORRECTED_RESULTS = {}
#: (problem, number of the claim from 1) to the right verdict, each with its reason.
CORRECTED_VERDICTS = {}


def released(name):
    return json.loads((record.HERE / f"{name}.json").read_text(encoding="utf-8"))


PROBLEMS, EXPORTED, SOLUTIONS, COMMANDS = map(
    released, ("problems", "exported", "solutions", "commands")
)
BEAM = PROBLEMS[record.BEAM]["text"]


def still_takes(old, new):
    """Whether every call that suited the old parameters means the same to the new."""
    today = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    takes_any = any(kind == "var_keyword" for _, kind, _ in new)
    for place, (name, kind, default) in enumerate(old):
        if name not in today:
            if kind == "keyword_only" and takes_any:
                continue
            return False
        new_place, new_kind, new_default = today.pop(name)
        if kind.startswith("positional") and (new_place, new_kind) != (place, kind):
            return False
        if default is not None and new_default != default:
            return False
    return all(default or kind.startswith("var") for _, kind, default in today.values())


def broken(old, new):
    """The members that are gone, or that no longer take what they took."""
    return [
        name
        for name, parameters in old.items()
        if name not in new
        or (parameters is None) != (new[name] is None)
        or (parameters is not None and not still_takes(parameters, new[name]))
    ]


@pytest.mark.parametrize(
    ("today", "suits"),
    [
        (lambda a, b=1, c=2, *, d=3, e=4: 0, True),
        (lambda a, b=1, **more: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, c=2, b=1, *, d=3: 0, False),
        (lambda a, *, b=1, d=3: 0, False),
        (lambda a, b=2, *, d=3: 0, False),
        (lambda a, b=1, *, d=3, e: 0, False),
    ],
)
def test_a_changed_signature_is_told_from_an_extended_one(today, suits):
    old = record.parameters(lambda a, b=1, *, d=3: 0)
    assert still_takes(old, record.parameters(today)) == suits


@pytest.mark.parametrize("name", EXPORTED)
def test_an_exported_name(name):
    assert name in sm.__all__
    assert broken(EXPORTED[name], record.exported(name)) == []


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_solution_and_its_quantities(name):
    solution = sm.loads(PROBLEMS[name]["text"]).solve()
    assert broken(SOLUTIONS[name], record.members(solution)) == []


def test_the_other_objects_that_are_returned():
    today = record.returned(BEAM)
    found = {name: broken(old, today[name]) for name, old in released("returned").items()}
    assert {name: members for name, members in found.items() if members} == {}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_keeps_its_status_flags_and_fields(command):
    (status, words), (old_status, old_words) = record.run(command, BEAM), COMMANDS[command]
    assert status == old_status
    assert set(old_words) <= set(words)


def test_every_bundled_name_remains():
    assert PROBLEMS.keys() <= bundled().keys()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_file_keeps_its_values_and_verdicts(name):
    old = PROBLEMS[name]
    solution = sm.loads(old["text"]).solve()
    results = {result.quantity: result for result in solution.results()}
    for query, (unit, samples) in old["results"].items():
        assert results[query].unit == unit, query
        for point, value in CORRECTED_RESULTS.get((name, query), samples):
            expected = pytest.approx(value, rel=1e-8, abs=0 if value else 1e-12)
            assert record.value_at(results[query], point) == expected, query
    verdicts = zip(old["verdicts"], record.verdicts(solution), strict=True)
    for number, (before, today) in enumerate(verdicts, 1):
        if (before, today) != ("agrees", "proved"):
            assert today == CORRECTED_VERDICTS.get((name, number), before), f"claim {number}"

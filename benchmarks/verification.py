"""How many slips in the mechanics verification notices.

    python -m benchmarks.verification [--seed N] [--each N] [--slips N] [KIND or NAME ...]

A slip swaps + with - or * with / at one place that a bundled problem runs through. It counts if
a result then changes without an error, and it is noticed if either `verify()` is then false.
Each slip is made in a forked process, on the function's code object, so no file changes.
"""

import argparse
import ast
import gc
import importlib
import multiprocessing
import random
import sys
import tomllib
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType

import symmech as sm
from symmech.files.library import bundled

ROOT = Path(sm.__file__).parent
PLUMBING = {"algebra", "notation", "numeric", "drawing", "verification"}
OPPOSITE = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
PATIENCE = 40  # seconds


def arithmetic(tree: ast.AST) -> list[ast.BinOp]:
    return [n for n in ast.walk(tree) if isinstance(n, ast.BinOp) and type(n.op) in OPPOSITE]


@cache
def parsed(path: str) -> ast.Module:
    return ast.parse(Path(path).read_text())


def fingerprint(solution: sm.Solution) -> list[complex]:
    found = []
    for result in solution.results():
        point = {s: random.Random(s.name).uniform(1, 2) for s in result.expanded.free_symbols}
        try:
            number = result.expanded.subs(point).evalf() if result.value is None else result.value
            found.append(complex(number))
        except TypeError:
            found.append(0j)
    return found


def traced(name: str) -> tuple[list[complex], list[tuple[str, int]]]:
    """The problem's numbers, and each operator that runs for them, by file and index."""
    lines: dict[str, set[int]] = defaultdict(set)

    def record(frame, event, argument):
        path = frame.f_code.co_filename
        if not path.startswith(str(ROOT)) or frame.f_code.co_name == "<module>":
            return None
        lines[path].add(frame.f_lineno)
        return record

    problem = sm.load(name)
    sys.settrace(record)
    solution = problem.solve()
    solution.results()
    sys.settrace(None)
    sites = [
        (path, index)
        for path in sorted(lines)
        if PLUMBING.isdisjoint(Path(path).parts)
        for index, node in enumerate(arithmetic(parsed(path)))
        if node.lineno in lines[path]
    ]
    return fingerprint(solution), sites


def make_slip(path: str, index: int) -> None:

    importlib.import_module(".".join(Path(path).relative_to(ROOT.parent).with_suffix("").parts))
    node = arithmetic(parsed(path))[index]
    node.op = OPPOSITE[type(node.op)]()
    codes, pending = {}, [compile(parsed(path), path, "exec")]
    while pending:
        code = pending.pop()
        codes[code.co_qualname, code.co_firstlineno] = code
        pending += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    for item in gc.get_objects():
        if type(item) is FunctionType and item.__code__.co_filename == path:
            item.__code__ = codes[item.__code__.co_qualname, item.__code__.co_firstlineno]


def slipped(name: str, site: tuple[str, int], right: list[complex]) -> bool | None:
    """Whether the slip is noticed; None if it changes no result."""
    make_slip(*site)
    solution = sm.load(name).solve()
    pairs = zip(fingerprint(solution), right, strict=True)
    if not any(abs(a - b) > 1e-4 * max(abs(a), abs(b)) for a, b in pairs):
        return None
    try:
        return not (solution.verify() and solution.derivation().verify())
    except Exception:  # it has not vouched for the answer
        return True


def forked(work, *arguments):
    """None if the work fails or takes too long."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(work, arguments).get(PATIENCE)
        except Exception:
            return None


def run(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("only", nargs="*", help="kinds or bundled names; all by default")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--each", type=int, default=5, help="problems of each kind")
    parser.add_argument("--slips", type=int, default=8, help="slips in each problem")
    options = parser.parse_args(arguments)
    rng, by_kind = random.Random(options.seed), defaultdict(list)
    for name, path in bundled().items():
        kind = tomllib.loads(path.read_text(encoding="utf-8"))["kind"]
        if not options.only or {name, kind} & set(options.only):
            by_kind[kind].append(name)
    for name in sm.__all__:
        getattr(sm, name)  # loaded once, before the forks
    noticed = []
    for names in by_kind.values():
        for name in rng.sample(names, min(options.each, len(names))):
            right, sites = forked(traced, name) or ([], [])
            for site in rng.sample(sites, min(options.slips, len(sites))):
                outcome = forked(slipped, name, site, right)
                if outcome is not None:
                    noticed.append(outcome)
                if outcome is False:
                    node = arithmetic(parsed(site[0]))[site[1]]
                    place = f"{Path(site[0]).relative_to(ROOT)}:{node.lineno}"
                    print(f"missed in {name}: {place}: {ast.unparse(node)[:70]}", flush=True)
    print(f"Verification noticed {sum(noticed)} of {len(noticed)} slips that changed a result.")


if __name__ == "__main__":
    run(sys.argv[1:])

"""Records what a release offers, for test_release.py to hold later versions to.

    git worktree add --detach ../released 98a88bd
    PYTHONPATH=../released python tests/compatibility/record.py

It looks at symmech only as a user can, so the tests survey today's version with the same code.
"""

import contextlib
import inspect
import io
import json
import random
import re
import tempfile
import warnings
from pathlib import Path

import symmech as sm
from symmech.cli.app import main

HERE = Path(__file__).parent
PROTOCOLS = {"__call__", "_repr_html_", "_repr_latex_", "_repr_markdown_"}
BEAM = "simple-uniform"
HEADER = "problem,quantity,printed,where,tolerance,source,expect\n"
FILES = {
    "right.csv": HEADER + "beam.toml,max_moment,w l^2/8,,,a book,\n",
    "wrong.csv": HEADER + "beam.toml,max_moment,w l^2/4,,,,\n",
    "expected.csv": HEADER + "beam.toml,max_moment,w l^2/4,,,,differs\n",
    "unreadable.csv": HEADER + "beam.toml,max_moment,w l^2/(,,,,\n",
    "broken.toml": 'kind = "beam"\nlength = ',
}
RUNS = [
    "--help", "-h", "--version", "derive --help", "check --help", "list --help", "show --help",
    "list", f"show {BEAM}", "show nothing", "nothing", "derive", "derive broken.toml",
    "derive missing.toml", "derive beam.toml --nothing", "derive beam.toml --format nothing",
    "derive beam.toml --find nothing", "derive beam.toml --format json",
    "derive beam.toml beam.toml --format json --find max_moment --set l=2 --set w=3",
    "derive beam.toml --detail answer", "derive beam.toml --detail full",
    "derive beam.toml --fragment --no-figures", "derive beam.toml --figures -o out.tex",
    "derive beam.toml beam.toml --table --title Beams --output table.md",
    *(f"derive beam.toml --no-figures --format {name}"
      for name in ("text", "latex", "beamer", "html", "markdown", "python")),
    "derive beam.toml -o out.svg", "derive beam.toml -o out.png",
    "check beam.toml -j 1", "check expected.csv --jobs 1", "check missing.csv",
    *(f"check {name}.csv --format json" for name in ("right", "wrong", "unreadable")),
    *(f"check wrong.csv --format {name}" for name in ("text", "html", "latex")),
    "check right.csv -o report.json", "check right.csv --output report.txt",
]  # fmt: skip


# ---- Python


def parameters(function):
    """Each as its name, how it is passed, and its default: "..." unless that is a plain value."""
    found = []
    for p in inspect.signature(function).parameters.values():
        is_plain = isinstance(p.default, str | int | float | tuple | None)
        default = None if p.default is p.empty else repr(p.default) if is_plain else "..."
        if p.name != "self":
            found.append([p.name, p.kind.name.lower(), default])
    return found


def members(thing):
    """A method's parameters, or None for an attribute."""
    found = {}
    for usage in thing.quantities if isinstance(thing, sm.Solution) else []:
        name, *arguments = re.findall(r"\w+", usage)
        found[f"query {name}"] = [[argument, "positional_only", "..."] for argument in arguments]
    names = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
    for name in sorted(n for n in names if n[0] != "_" or n in PROTOCOLS):
        static = inspect.getattr_static(thing, name, None)
        is_method = inspect.isfunction(static) or isinstance(static, classmethod | staticmethod)
        found[name] = None
        if is_method or found.get(f"query {name}") or name == "stress_at":
            with contextlib.suppress(sm.SymmechError):  # k1 is an attribute, and may be refused
                member = getattr(thing, name)
                found[name] = (
                    parameters(member) if inspect.isroutine(inspect.unwrap(member)) else None
                )
    return found


def exported(name):
    thing = getattr(sm, name)
    if not inspect.isclass(thing):
        return {"()": parameters(thing)}
    classes = {n: getattr(sm, n) for n in sm.__all__ if inspect.isclass(getattr(sm, n))}
    bases = {f"is {n}": None for n, base in classes.items() if issubclass(thing, base)}
    made = {} if issubclass(thing, Exception) else {"()": parameters(thing)}
    if thing in (sm.Check, sm.Derivation, sm.Result, sm.Solution):  # only ever returned
        made = {}
    return made | bases | members(thing)


def returned(text):
    """The objects that come of solving a beam."""
    solution = sm.loads(text).solve()
    result, derivation = solution.find("deflection(x)"), solution.derivation()
    things = {
        "a result": result,
        "a piece": result.pieces[0],
        "a numeric function": result.function(),
        "a check": solution.check("max_moment", "w l^2/4"),
        "a verification": solution.verify(),
        "a derivation": derivation,
        "a step": derivation.steps[-1],
        "an equation": derivation.steps[-1].equations[0],
        "a document": sm.Document([solution]),
    }
    return {name: members(thing) for name, thing in things.items()}


# ---- the command


def run(command, beam):
    """Its exit status, and the flags in its help or the fields in its JSON."""
    output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in {**FILES, "beam.toml": beam}.items():
            Path(name).write_text(text, encoding="utf-8")
        try:
            with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
                main(command.split())
        except SystemExit as stop:
            status = stop.code
    printed = output.buffer.getvalue().decode()
    if "--help" in command:
        return status, sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", printed)))
    return status, sorted(set(fields(json.loads(printed)))) if "format json" in command else []


def fields(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from fields(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from fields(item, f"{path}.{key}")


# ---- problem files


def value_at(result, point):
    return float(result.function(*point)(*point.values())) if point else result.value


def samples(result):
    """Its value, or else its values at two seeded points that meet its assumptions."""
    if result.value is not None:
        return [[{}, result.value]]
    rng, found, names = random.Random(result.quantity), [], result.function().arguments
    for _ in range(2000):
        point = {name: float(f"{10 ** rng.uniform(-1, 1):.3g}") for name in names}
        with contextlib.suppress(sm.SymmechError):
            found.append([point, value_at(result, point)])
        if len(found) == 2:
            return found
    raise ValueError(f"no numbers suit {result.quantity}")


def verdicts(solution):
    return [
        solution.check(c.quantity, c.printed, where=c.where, tolerance=c.tolerance).verdict
        for c in solution.problem.claims
    ]


def write(name, entries):
    """A line for each entry."""
    lines = (f'"{key}":{json.dumps(v, separators=(",", ":"))}' for key, v in entries.items())
    (HERE / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record():
    problems, solutions = {}, {}
    for path in sorted((Path(sm.__file__).parents[1] / "derivations").rglob("*.toml")):
        text = path.read_text(encoding="utf-8")
        solution = sm.loads(text).solve()
        results = {r.quantity: [r.unit, samples(r)] for r in solution.results()}
        problems[path.stem] = {"text": text, "results": results, "verdicts": verdicts(solution)}
        sort = solution.problem.kind, type(solution), bool(solution.problem.size)
        solutions.setdefault(sort, (path.stem, members(solution)))
    beam = problems[BEAM]["text"]
    write("problems.json", problems)
    write("exported.json", {name: exported(name) for name in sm.__all__})
    write("returned.json", returned(beam))
    write("solutions.json", dict(solutions.values()))
    write("commands.json", {command: run(command, beam) for command in RUNS})


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record()

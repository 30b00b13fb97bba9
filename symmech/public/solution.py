"""A solved problem, and its derivation."""

from __future__ import annotations

import inspect
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial, update_wrapper
from os import PathLike
from typing import TYPE_CHECKING, Any

from symmech.algebra.precision import exclusive
from symmech.core import narration, outlets
from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.core.inputs import refuse_sympy_units
from symmech.core.problem import Problem
from symmech.core.reply import Reply, call, find, replies
from symmech.core.requests import Claim
from symmech.core.steps import Step
from symmech.core.tables import frozen, listed
from symmech.core.worked import WorkedSolution, worked
from symmech.notation.display import Style
from symmech.public.result import Result

if TYPE_CHECKING:
    from symmech.checking.outcome import Check
    from symmech.verification.findings import Verification


class Solution:
    """What `Problem.solve` returns. Each quantity of its kind is a method, or an attribute.

    >>> from symmech import Beam, Distributed, Pin
    >>> beam = Beam(length="l", supports=[Pin(0), Pin("l")], loads=[Distributed(down="w")])
    >>> solution = beam.solve()
    >>> solution.reaction(0), solution.max_moment
    (l*w/2, l**2*w/8)
    """

    _analysis: Analysis
    _results: dict[int, Result]

    def __init__(self, analysis: Analysis) -> None:
        vars(self).update(_analysis=analysis, _results={})

    @property
    def problem(self) -> Problem:
        """The problem that was solved."""
        return self._analysis.problem

    @property
    def quantities(self) -> list[str]:
        """How each quantity is written in a query."""
        return [quantity.usage for quantity in self._analysis.quantities().values()]

    @property
    @exclusive
    def assumptions(self) -> list[str]:
        """What was assumed beyond the symbols' own signs, and what a size depends on."""
        return narration.assumptions(self._analysis)

    @exclusive
    def find(self, query: str) -> Result:
        """Answer a query: any expression in the quantities and the problem's symbols.

        >>> import symmech as sm
        >>> print(sm.load("simple-uniform").solve().find("reaction(0) + reaction(l)"))
        reaction(0) + reaction(l) = w*l
        """
        return self._result(find(self._analysis, query))

    @exclusive
    def results(self, find: str | Iterable[str] | None = None) -> list[Result]:
        """The answers to these queries; by default the problem's `find`, or its kind's list.

        >>> import symmech as sm
        >>> sm.load("simple-uniform").solve().results(["shear(0)", "shear(l)"])
        [Result(shear(0) = w*l/2), Result(shear(l) = -w*l/2)]
        """
        return [self._result(reply) for reply in replies(self._analysis, _queries(find))]

    def _result(self, reply: Reply) -> Result:
        return self._results.setdefault(id(reply), Result(reply))

    @exclusive
    def derivation(self, find: str | Iterable[str] | None = None) -> Derivation:
        """The worked solution, ending in the results for `find`.

        >>> import symmech as sm
        >>> sm.load("simple-uniform").solve().derivation("slope(0)").steps[-1].title
        'Slope'
        """
        found = worked(self._analysis, _queries(find))
        shown = solution_of(found.solution)
        return Derivation(found.title, found.steps, found.style, shown, self, found.queries)

    @exclusive
    def check(
        self, quantity: str, printed: Any, *, where: str | None = None, tolerance: Any = None
    ) -> Check:
        """Prove a printed formula or number, or show what is wrong with it.

        >>> import symmech as sm
        >>> sm.load("simple-uniform").solve().check("max_moment", "wl^2/12").verdict
        'differs'
        """
        from symmech.checking.check import check  # noqa: PLC0415  (NumPy)

        refuse_sympy_units(printed)
        return check(self._analysis, Claim(quantity, printed, where, tolerance))

    @exclusive
    def plot(self, *names: str, **options: Any) -> Any:
        """The problem's figures, or those that are named, as one matplotlib figure.

        >>> import symmech as sm
        >>> figure = sm.load("simple-uniform").solve().plot("shear", "moment")
        """
        return outlets.formats().plot(self._analysis, *names, **options)

    @exclusive
    def verify(self) -> Verification:
        """Test the results by a second route. The outcome is true if no check fails.

        >>> import symmech as sm
        >>> sm.load("simple-uniform").solve().verify().failures
        []
        """
        from symmech.verification.entry import verify_solution  # noqa: PLC0415  (NumPy)

        return verify_solution(self._analysis)

    if not TYPE_CHECKING:  # an editor reads each kind's quantities from symmech/__init__.pyi

        def __getattr__(self, name: str) -> Any:
            if not name.startswith("_") and name in self._analysis.offered:
                return exclusive(getattr(self._analysis, name))
            quantity = None if name.startswith("_") else self._analysis.declared.get(name)
            if quantity is None:
                raise AttributeError(f"the solution has no attribute or quantity {name!r}")
            if quantity.is_attribute:
                return call(self._analysis, quantity)
            method = update_wrapper(partial(call, self._analysis, quantity), quantity.method)
            method.__signature__ = inspect.Signature(quantity.parameters)
            return method

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._analysis.declared, *self._analysis.offered]

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a solution cannot be changed; solve problem.replace(...) instead")

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.solve, (self.problem,)

    def __repr__(self) -> str:
        name = self.problem.title or f"a {self.problem.kind}"
        return f"<solution of {name}: {', '.join(self.quantities)}>"

    def _repr_markdown_(self) -> str:
        return "\n\n".join(result._repr_latex_() for result in self.results())


@dataclass(frozen=True)
class Derivation:
    """What `Solution.derivation` returns: the steps, then the results.

    >>> import symmech as sm
    >>> derivation = sm.load("simple-uniform").solve().derivation()
    >>> derivation.steps[1].title
    'Load equation'
    """

    title: str
    steps: tuple[Step, ...] = field(repr=False)
    style: Style = field(repr=False)
    #: The solution that the steps belong to; it works in the user's own units.
    solution: Solution = field(repr=False, compare=False)
    #: The solution in SI, and the queries asked of it, for the formats that programs read.
    origin: Solution = field(repr=False, compare=False)
    queries: tuple[str, ...] = field(repr=False)

    @exclusive
    def render(self, format: str = "text", **options: Any) -> Any:
        r"""Text in one of the formats of `symmech derive`; bytes for PDF and PNG.

        >>> import symmech as sm
        >>> r"\begin{document}" in sm.load("simple-uniform").solve().derivation().render("latex")
        True
        """
        return outlets.formats().render(Contents((worked_of(self),)), format, **options)

    @exclusive
    def save(self, path: str | PathLike[str], format: str | None = None, **options: Any) -> None:
        """Write a file, whole or not at all. The format follows from the suffix.

        >>> import tempfile, symmech as sm
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     sm.load("simple-uniform").solve().derivation().save(f"{folder}/beam.html")
        """
        outlets.formats().save(Contents((worked_of(self),)), path, format, **options)

    @exclusive
    def verify(self) -> Verification:
        """Test everything that is printed, and the results that it ends in.

        >>> import symmech as sm
        >>> bool(sm.load("simple-uniform").solve().derivation().verify())
        True
        """
        from symmech.verification.entry import verify_derivation  # noqa: PLC0415  (NumPy)

        return verify_derivation(worked_of(self))

    def __reduce__(self) -> tuple[Any, ...]:
        """The steps hold functions, so they are derived again."""
        return _derived_again, (self.origin, self.queries, self.title)

    def __copy__(self) -> Derivation:
        return self

    def __deepcopy__(self, memo: object) -> Derivation:
        return self

    def __str__(self) -> str:
        return str(self.render())

    @exclusive
    def _repr_markdown_(self) -> str:
        return str(outlets.formats().for_jupyter(Contents((worked_of(self),))))


def solution_of(analysis: Analysis) -> Solution:
    solution: Solution = analysis.kept(Solution)
    return solution


def analysis_of(solution: Solution) -> Analysis:
    return solution._analysis


def worked_of(derivation: Derivation) -> WorkedSolution:
    shown, origin = analysis_of(derivation.solution), analysis_of(derivation.origin)
    own = derivation.title, derivation.steps, derivation.style
    return WorkedSolution(*own, shown, origin, derivation.queries)


def _queries(find: str | Iterable[str] | None) -> tuple[str, ...]:
    return listed(frozen(find), "find")


def _derived_again(origin: Solution, queries: tuple[str, ...], title: str) -> Derivation:
    return replace(origin.derivation(queries), title=title)

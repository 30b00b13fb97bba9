"""The errors that symmech raises. Each message names the cause and the remedy."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class SymmechError(Exception):
    """Base class of every error that bad input can cause.

    >>> import symmech as sm
    >>> try:
    ...     sm.loads('kind = "baem"')
    ... except sm.SymmechError as error:
    ...     print(error)
    kind: unknown kind "baem". Did you mean "beam"?
    """

    #: Whether the same query may succeed once the problem's values are put in.
    values_may_help = False

    def __init__(self, *message: object, orders: tuple[str, ...] = ()) -> None:
        """The message may be an earlier error, which is then raised afresh with its `orders`."""
        if message and isinstance(earlier := message[0], SymmechError):
            message, orders = earlier.args, earlier.orders
        super().__init__(*message)
        #: Two inequalities, either of which may be assumed to get past the error; or none.
        self.orders: tuple[str, ...] = orders


class InputError(SymmechError):
    """The problem, query or file cannot be read as written.

    >>> import symmech as sm
    >>> sm.load("simple-uniform").solve().find("deflection(2l)")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symmech.errors.InputError: "deflection(2l)": the position is off the beam, ...
    """


class MechanismError(SymmechError):
    """The structure can move without straining.

    >>> import symmech as sm
    >>> beam = sm.Beam(length="l", supports=[sm.Pin(0)], loads=[sm.Force("l", down="F")])
    >>> beam.solve().reaction(0)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symmech.errors.MechanismError: ...
    """


class OpenOrderError(SymmechError):
    """The answer depends on an order that the assumptions leave open. `orders` has the choice.

    >>> import symmech as sm
    >>> beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force("a", down="F")])
    >>> try:
    ...     beam.solve().moment("l/2")
    ... except sm.OpenOrderError as error:
    ...     sorted(error.orders)
    ['a < l/2', 'l/2 < a']
    """


class NoClosedFormError(SymmechError):
    """The answer can be found only numerically, and a value is missing.

    >>> import symmech as sm
    >>> ends = [sm.Pin(0), sm.Roller("l")]
    >>> beam = sm.Beam(length="l", supports=ends, loads=[sm.Force("a", down="F")])
    >>> beam.solve().max_deflection  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symmech.errors.NoClosedFormError: ... Give the symbols values ...
    """

    values_may_help = True


def needs_values(subject: str, symbols: Iterable[object], other_way: str = "") -> NoClosedFormError:
    """The error to raise when `subject` ("the buckling load") can be found only in numbers.

    `symbols` are those that lack values. `other_way` ("ask for ...") is a second remedy.
    """
    names = ", ".join(sorted(set(map(str, symbols))))
    remedy = f" in {names}. Give them values" if names else ". Give the symbols values"
    second = f"; or {other_way}" if other_way else ""
    return NoClosedFormError(
        f"{subject} has no closed form{remedy} ([values] or --set), and it is found "
        f"numerically{second}."
    )


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a mistyped word, or else lists the choices."""
    options = sorted(choices)

    def plain(text: str) -> str:
        return text.lower().replace("_", "").replace(" ", "").replace("-", "")

    near = [option for option in options if plain(option) == plain(word)]
    near = near or [option for option in options if sorted(option) == sorted(word)]
    near = near or difflib.get_close_matches(word, options, n=1, cutoff=0.6)
    if near:
        return f'Did you mean "{near[0]}"?'
    return f"Choose from: {', '.join(options[:40])}." if options else "Remove it."


def quoted(value: object) -> str:
    """A user's value in quotes, short enough for a message."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[:200])
    return f'"{text}"' if len(text) <= 80 else f'"{text[:60]}..."'


@contextmanager
def located(where: str) -> Iterator[None]:
    """Put a file, key or row in front of any error raised inside."""
    try:
        yield
    except SymmechError as error:
        if where and not str(error).startswith(f"{where}: "):
            error.args = (f"{where}: {error}",)
        raise

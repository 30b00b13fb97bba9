"""A result as a function of numbers, which refuses arguments that break its assumptions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache, partial
from typing import Any

import mpmath
import numpy as np
from sympy import Dummy, Expr, Piecewise, Pow, Rational, S, SingularityFunction, Symbol, log

from symmech.algebra.precision import exclusive, mp
from symmech.core import inputs
from symmech.core.reply import Reply, asked, find
from symmech.errors import InputError, NoClosedFormError, OpenOrderError, quoted, suggest
from symmech.notation.text import text
from symmech.numeric import arrays, precise
from symmech.numeric.stretches import Stretches

Array = Any
_FEW = 50  # points for each set of parameters, above which local polynomials pay


class NumericFunction:
    @exclusive
    def __init__(
        self, reply: Reply, arguments: Iterable[str | Symbol], backend: str, result: Any = None
    ) -> None:
        """`result` is the public face of the reply."""
        if backend not in ("numpy", "mpmath"):
            raise InputError(
                f"unknown backend {quoted(backend)}. {suggest(str(backend), ('numpy', 'mpmath'))}"
            )
        self.reply, self.backend, self.result = reply, backend, result
        self.scope = scope = reply.asked.scope
        self.expr = reply.plain
        unvalued = sorted(
            (s.name for s in self.expr.free_symbols - set(scope.values)),
            key=lambda n: (n != "x", n),
        )
        self.arguments = tuple(map(inputs.name_of, arguments)) or tuple(unvalued)
        self.symbols = [self._symbol(name) for name in self.arguments]
        if len(set(self.symbols)) < len(self.symbols):
            raise InputError("an argument is named twice. Name each once.")
        self.limits = [
            (fact.expr, f"the result assumes {text(fact.expr)} >= 0") for fact in scope.known.facts
        ]
        self.limits += reply.answer.limits
        span = reply.analysis.span()
        self.x = span[1] if span else Dummy()  # then nothing runs along a member
        self.end = span[2] if span else None
        self._take_abbreviations()
        self.defaults = {
            s: v for s, v in scope.values.items() if s not in self.symbols and s not in self._traded
        }
        have = {*self.symbols, *self.defaults}
        if missing := sorted(map(str, self.expr.free_symbols - have)):
            raise InputError(
                f"{reply.quantity} also depends on {', '.join(missing)}. Name them as arguments, "
                "or give them values."
            )
        self.limits = [
            (e, words)
            for e, words in self.limits
            if e.free_symbols <= have and e.free_symbols & set(self.symbols)
        ]
        if self.end is not None and not self.end.free_symbols <= have:
            self.end = None
        # A result found for the given values only must be found again for any others.
        self.pinned = any(name in reply.analysis.scope.variant.numbers for name in self.arguments)
        self._stretches = lru_cache(maxsize=16)(self._local_polynomials)

    def _symbol(self, name: str) -> Symbol:
        scope = self.scope
        if name in scope.definitions:
            return Symbol(name, real=True)
        if name not in scope.symbols and name not in self.reply.callers:
            options = [*scope.symbols.by_name, *scope.symbols.coordinates, *scope.definitions]
            raise InputError(f"the problem has no symbol {quoted(name)}. {suggest(name, options)}")
        return scope.symbols.fresh(name)

    def _take_abbreviations(self) -> None:
        """An argument b = l - a takes the place of l or a; given all three, they must agree."""
        self._traded: dict[Expr, Expr] = {}
        for name in (symbol for symbol in self.symbols if symbol in self.scope.let):
            meaning = self.scope.let[name].xreplace(self._traded)
            spare = sorted(
                meaning.free_symbols - set(self.symbols),
                key=lambda s: (s in self.scope.values, s.name),
            )
            linear = [s for s in spare if not meaning.diff(s, 2)]
            if linear:
                swap = {
                    linear[0]: (name - meaning.xreplace({linear[0]: S.Zero}))
                    / meaning.diff(linear[0])
                }
                self.limits += [(linear[0], f"{linear[0]} is negative")] * bool(
                    linear[0].is_positive
                )
                self._traded = {k: v.xreplace(swap) for k, v in self._traded.items()} | swap
            elif spare or not meaning.free_symbols:
                raise InputError(
                    f"{name} stands for {text(meaning)}, so it cannot be an argument. Name that "
                    "formula's symbols instead."
                )
            else:
                self.limits += [
                    (side * (name - meaning), f"{name} must equal {text(meaning)}")
                    for side in (1, -1)
                ]
        if self._traded:
            self.expr = self.expr.xreplace(self._traded)
            self.end = self.end and self.end.xreplace(self._traded)
            self.limits = [(limit.xreplace(self._traded), words) for limit, words in self.limits]

    def __repr__(self) -> str:
        return f"<{self.backend} function {self.reply.quantity} of ({', '.join(self.arguments)})>"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(self.result.function, backend=self.backend), self.arguments

    def warn_of_untested(self) -> None:
        """A condition may hold a symbol that the formula does not."""
        needed = {s for limit in self.reply.limits for s in limit.free_symbols}
        if missing := sorted(map(str, needed - {*self.symbols, *self.defaults, *self._traded})):
            warnings.warn(
                f"{self.reply.quantity} holds provided that {' and '.join(self.reply.conditions)}"
                f". To have that tested, name {', '.join(missing)} among the arguments.",
                stacklevel=4,
            )

    @exclusive
    def __call__(self, *ordered: Any, **named: Any) -> Any:
        given = dict(zip(self.arguments, ordered, strict=False)) | named
        if set(given) != set(self.arguments) or len(ordered) + len(named) != len(given):
            raise InputError(
                f"this function takes the arguments ({', '.join(self.arguments)}). Give each once."
            )
        raw = {
            symbol: given[name] for symbol, name in zip(self.symbols, self.arguments, strict=True)
        }
        floats = self._floats(raw)
        signed = self._check(floats)
        if signed and not self.pinned and self._for_either_sign is not None:
            return self._for_either_sign(**given)
        again = self.pinned or signed is not False
        if self.backend == "mpmath":
            found = (
                self._solved_again(raw, mpmath.mp.dps)
                if again
                else precise.evaluate(self.expr, raw | self.defaults, mpmath.mp.dps + 3)
            )
            finite = mp.isfinite(found)
        else:
            found = self._each(floats) if again else self._arrays(floats)
            finite = np.isfinite(found).all()
        unbounded = self.reply.answer.unbounded or self.expr.has(S.Infinity)
        if not finite and not (unbounded and np.all(found == found)):
            raise InputError(
                f"{self.reply.quantity} is not finite at some of these arguments. Check for a "
                "zero length or stiffness."
            )
        return mpmath.mpf(found) if self.backend == "mpmath" else found[()]

    def _floats(self, raw: Mapping[Expr, Any]) -> dict[Expr, Array]:
        try:
            if any(hasattr(v, "units") or np.iscomplexobj(v) for v in raw.values()):
                raise TypeError
            convert = (
                (lambda v: float(precise.to_mpf(v))) if self.backend == "mpmath" else (lambda v: v)
            )
            floats = {symbol: np.asarray(convert(value), float) for symbol, value in raw.items()}
            np.broadcast_shapes(*(value.shape for value in floats.values()))
        except (TypeError, ValueError):
            what = (
                "single real numbers"
                if self.backend == "mpmath"
                else "real numbers, or arrays that broadcast together"
            )
            raise InputError(f"the arguments must be {what}, without units (use SI).") from None
        return floats | {
            symbol: np.asarray(float(value)) for symbol, value in self.defaults.items()
        }

    def _check(self, values: Mapping[Expr, Array]) -> bool | None:
        """Raises for a broken assumption. True if a load that was taken as positive is negative.

        None if a sized formula does not apply, so that the size must be found again.
        """
        signed, extremes = False, dict(values)
        for symbol in self.symbols:
            if not values[symbol].size:
                return False
            low, high = values[symbol].min(), values[symbol].max()
            if not np.isfinite([low, high]).all():
                raise InputError(f"{symbol} must be finite.")
            if symbol.is_positive and low < 0:
                if symbol not in self.scope.loads:
                    raise InputError(
                        f"the result assumes {symbol} > 0, and {low:g} was given. To allow either "
                        f'sign, add real = ["{symbol}"].'
                    )
                signed = True
            extremes[symbol] = np.array([low, high])
        for limit, words in self.limits:
            varying = [s for s in limit.free_symbols if values[s].ndim]
            straight = len(varying) == 1 and self._is_linear(limit, varying[0])
            room, error = arrays.rough(
                limit, {**values, varying[0]: extremes[varying[0]]} if straight else values
            )
            if np.any(room < -8 * error):
                if self.reply.asked.problem.size and (limit, words) in self.reply.answer.limits:
                    return None
                raise InputError(
                    f"these arguments are outside the range of {self.reply.quantity}: {words}."
                )
        return signed

    @staticmethod
    @lru_cache(maxsize=256)
    def _is_linear(limit: Expr, symbol: Expr) -> bool:
        return not limit.diff(symbol).has(symbol)

    @cached_property
    def _for_either_sign(self) -> NumericFunction | None:
        solution = self.reply.asked
        real = solution.scope.variant.real | {symbol.name for symbol in self.scope.loads}
        try:
            result = asked(solution.variant(real=real), self.reply.quantity, self.reply.callers)
        except NoClosedFormError:
            return None
        return NumericFunction(result, self.arguments, self.backend)

    def _solved_again(self, values: Mapping[Expr, Any], digits: int) -> Any:
        exact = {
            s: inputs.exact(S(v) if isinstance(v, (float, int, Expr)) else Rational(str(v)))
            for s, v in values.items()
        }
        exact |= {s: e.xreplace(exact | self.defaults) for s, e in self._traded.items()}
        numbers = {s: v for s, v in (self.defaults | exact).items() if s not in self.scope.let}
        found = find(self.reply.asked.at(numbers), self.reply.quantity)
        return precise.evaluate(found.plain, numbers, digits)

    def _each(self, values: Mapping[Expr, Array]) -> Array:
        grid = np.broadcast(*(values[symbol] for symbol in self.symbols), 0)
        points = (dict(zip(self.symbols, map(float, point), strict=False)) for point in grid)
        return np.array([float(self._solved_again(point, 17)) for point in points]).reshape(
            grid.shape
        )

    def _local_polynomials(self, parameters: tuple[tuple[Expr, float], ...]) -> Stretches | None:
        return Stretches.of(self.expr, self.x, dict(parameters), self.end)

    def _arrays(self, values: dict[Expr, Array]) -> Array:
        shape = np.broadcast_shapes(*(value.shape for value in values.values()))
        if self.x in self.expr.free_symbols and 0 not in shape:
            others = {symbol: value for symbol, value in values.items() if symbol != self.x}
            sets = np.broadcast_shapes(
                *(value.shape for value in others.values()), (1,) * len(shape)
            )
            if np.prod(sets) == 1 or np.prod(sets) * _FEW <= np.prod(shape):
                found = self._by_parameter_set(np.broadcast_to(values[self.x], shape), others, sets)
                if found is not None:
                    return found
        return arrays.evaluate(self._by_stretch, values)

    @cached_property
    def _by_stretch(self) -> Expr:
        """One formula a stretch, where the brackets would cancel terms that are not real there."""
        if self.end is None or not self.expr.has(SingularityFunction):
            return self.expr
        if all(part.is_polynomial(self.x) for part in self.expr.atoms(log, Pow)):
            return self.expr
        try:
            pieces = self.reply.stretches
        except OpenOrderError:
            return self.expr
        choices = [(f, (self.x < end) | (end >= pieces[-1].end)) for _, end, f in pieces]
        return self.scope.expanded(Piecewise(*choices, evaluate=False)).xreplace(self._traded)

    def _by_parameter_set(
        self, x: Array, others: Mapping[Expr, Array], sets: tuple[int, ...]
    ) -> Array | None:
        found = np.empty(x.shape)
        for index in np.ndindex(sets):
            local = self._stretches(
                tuple((s, float(np.broadcast_to(v, sets)[index])) for s, v in others.items())
            )
            if local is None:
                return None
            if np.prod(sets) == 1:
                return local(x)
            part = tuple(
                k if size > 1 else slice(None) for k, size in zip(index, sets, strict=True)
            )
            found[part] = local(x[part])
        return found

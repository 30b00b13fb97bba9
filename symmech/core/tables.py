"""Plain tables to frozen dataclasses, with messages that name a wrong key or type."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Iterator, Mapping
from typing import Any, TypeVar

from symmech import limits
from symmech.errors import InputError, located, quoted, suggest

T = TypeVar("T")


class FrozenTable(Mapping[Any, Any]):
    """A read-only mapping that can be hashed and pickled."""

    def __init__(self, items: Mapping[Any, Any] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: Any) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def frozen(value: Any, depth: int = 0) -> Any:
    """A copy that the caller's later changes cannot reach."""
    if depth > limits.NESTING:
        raise InputError(
            f"lists are nested more than {limits.NESTING} deep, the limit. Flatten them."
        )
    if isinstance(value, (str, int, FrozenTable)):
        return value
    if isinstance(value, Mapping):
        return FrozenTable({key: frozen(item, depth + 1) for key, item in value.items()})
    if isinstance(value, (list, tuple, range, Iterator)) or getattr(value, "ndim", 0) > 0:
        return tuple(frozen(item, depth + 1) for item in value)
    return value


def listed(value: Any, key: str) -> tuple[Any, ...]:
    """A list, where one item may stand for a list of one."""
    items = value if isinstance(value, tuple) else () if value is None else (value,)
    if len(items) > limits.PARTS:
        raise InputError(
            f"{key}: it has {len(items):,} entries, and the limit is {limits.PARTS:,}."
        )
    return items


def plain_word(raw: object) -> str:
    """A typed word as the code spells it: " Von-Mises" becomes "von_mises"."""
    return str(raw).strip().lower().replace(" ", "_").replace("-", "_")


def word_of(raw: object, key: str, choices: Collection[str]) -> str:
    """The one of the choices that was typed for `key`, however it is spaced or capitalised."""
    word = plain_word(raw)
    if word not in choices:
        raise InputError(f"{key}: {quoted(raw)} is not known. {suggest(word, choices)}")
    return word


def build(cls: type[T], table: Any, allowed: Collection[str] | None = None) -> T:
    """The dataclass for a table. An instance is checked for keys that are not allowed here."""
    fields = {f.name: f for f in dataclasses.fields(cls) if f.init}  # type: ignore[arg-type]
    allowed = fields if allowed is None else allowed
    if isinstance(table, cls):
        own = vars(table)
        given = [n for n, f in fields.items() if n not in allowed and own[n] is not f.default]
    elif isinstance(table, Mapping):
        given = list(table)
    else:
        raise InputError(
            f"expected a table such as {{ {next(iter(allowed))} = ... }}, not {quoted(table)}."
        )
    for key in given:
        if key not in allowed:
            raise InputError(f"unknown key {quoted(key)}. {suggest(str(key), allowed)}")
    if isinstance(table, cls):
        return table
    for name, spec in fields.items():
        if name not in table and spec.default is spec.default_factory is dataclasses.MISSING:
            raise InputError(f'the key "{name}" is missing. Add it.')
    return cls(**table)


@dataclasses.dataclass(frozen=True)
class Choice:
    """The types that one list takes: each word's class, and its keys (None for all of them)."""

    types: Mapping[str, tuple[type, str | None]]
    tag: str = "type"
    default: str | None = None

    def one(self, item: Any) -> Any:
        if isinstance(item, Mapping):
            word = item.get(self.tag, self.default)
            if word is None:
                raise InputError(
                    f'the key "{self.tag}" is missing. Add one of: {", ".join(self.types)}.'
                )
            name = plain_word(word)
            if name not in self.types:
                raise InputError(f"unknown {self.tag} {quoted(word)}. {suggest(name, self.types)}")
            cls, keys = self.types[name]
            item = {key: value for key, value in item.items() if key != self.tag}
            return build(cls, item, keys.split() if keys else None)
        for cls, keys in self.types.values():
            if type(item) is cls:
                return build(cls, item, keys.split() if keys else None)
        example = "..." if self.default else f'{self.tag} = "{next(iter(self.types))}", ...'
        raise InputError(
            f"{quoted(item)} does not belong here. Give a table {{ {example} }}, one of: "
            f"{', '.join(self.types)}."
        )

    def many(self, items: Any, key: str) -> tuple[Any, ...]:
        found = []
        for number, item in enumerate(listed(items, key), 1):
            with located(f"{key}[{number}]"):
                found.append(self.one(item))
        return tuple(found)


def only(cls: type, keys: str | None = None) -> Choice:
    """For a list whose tables are all of one class."""
    name = cls.__name__.lower()
    return Choice({name: (cls, keys)}, tag="", default=name)


class Frozen:
    """Base of a frozen dataclass whose fields may be given as lists and dicts."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                object.__setattr__(self, name, frozen(value))

    def __init_subclass__(cls) -> None:
        if "__repr__" not in vars(cls):  # a dataclass leaves a class's own method alone
            cls.__repr__ = Frozen._given  # type: ignore[method-assign, assignment]

    def _given(self) -> str:
        """Only the keys that were given."""
        given = (
            f"{name}={value!r}"
            for name, value in vars(self).items()
            if not name.startswith("_") and value is not None and value != () and value != {}
        )
        return f"{type(self).__name__}({', '.join(given)})"

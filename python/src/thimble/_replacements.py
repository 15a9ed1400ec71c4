"""Tells what a set's argument `new` is, where its type does not say. The native module calls this."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from ._native import Set


def form_of(needles: Set[Any], new: Any) -> tuple[Literal["list", "mapping", "function"], object]:  # noqa: ANN401
    """The form, and the object to index or call. A list or a mapping is not copied, since it may be large."""
    is_iterable = _is_iterable(new)
    if callable(new) and not is_iterable:
        return "function", new
    # This is how dict() tells a mapping. To iterate over one would put each needle in its own place.
    if callable(getattr(new, "keys", None)):
        if not needles.needles or _has(new, needles.needles[0]):
            return "mapping", new
        if not _are_row_numbers(new.keys()):
            raise KeyError("new has no replacement for needles[0]")
        # It is a column such as a pandas Series. Filtering or sorting leaves the rows' numbers in any order.
        return "list", new.array if hasattr(new, "iloc") and hasattr(new, "array") else tuple(new)
    if not is_iterable or isinstance(new, set | frozenset):
        raise TypeError(f"new must be one replacement, a list, a mapping or a function, not {type(new).__name__}")
    indexes_fast = (isinstance(new, Sequence) and not isinstance(new, deque)) or hasattr(new, "__array_interface__")
    return "list", new if indexes_fast else tuple(new)


def _is_iterable(new: object) -> bool:
    # A class has the methods of its instances, and the type of a proxy has those of anything. So both must agree.
    return any(hasattr(new, name) and hasattr(type(new), name) for name in ("__iter__", "__getitem__"))


def _are_row_numbers(keys: Iterable[object]) -> bool:
    """Whether there are keys, and none could be a needle. An array of numbers or dates is told by its type alone."""
    if getattr(getattr(keys, "dtype", None), "kind", "O") in "iufmM":
        return True
    kinds = set(map(type, keys))
    return bool(kinds) and not any(issubclass(kind, str | bytes) for kind in kinds)


def _has(mapping: Any, key: object) -> bool:  # noqa: ANN401
    try:
        mapping[key]
    except (LookupError, TypeError):
        return False
    return True

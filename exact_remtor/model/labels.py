"""pandas labels. Where they are the expected names in another order, they decide the order."""

from collections.abc import Collection
from typing import Any


def labels(values: Any, axis: int = -1) -> list[str] | None:
    """The labels along an axis of a Series or a DataFrame, if they are all text.

    The columns of a list of Series are those of the first.
    """
    if axis == -1 and isinstance(values, list | tuple) and values:
        values = values[0]
    if not hasattr(values, "iloc"):
        return None
    found = list(values.axes[axis])
    return found if all(isinstance(label, str) for label in found) else None


def aligned(values: Any, names: Any, axis: int = -1) -> Any:
    """`values` in the order of `names` if its labels along `axis` are just those names, or else as it is."""
    if isinstance(values, list | tuple):
        return [aligned(row, names) for row in values] if axis == -1 and _holds_series(values) else values
    found = labels(values, axis)
    if found is None or not isinstance(names, Collection):
        return values
    wanted = [str(name) for name in names]
    positions = {label: position for position, label in enumerate(found)}
    if sorted(positions) != sorted(wanted) or len(positions) < len(found):
        return values
    return values.take([positions[name] for name in wanted], axis=axis % values.ndim)


def aligned_table(values: Any, rows: Any, columns: Any) -> Any:
    """A matrix aligned along both axes. Series that are its rows are also aligned with each other."""
    values = aligned(aligned(values, rows, 0) if getattr(values, "ndim", 0) == 2 else values, columns)
    return aligned(values, labels(values))


def _holds_series(values: Collection[Any]) -> bool:
    return any(hasattr(row, "iloc") for row in values)

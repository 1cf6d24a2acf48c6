"""The walk of edges.py for many bases at once. Floats choose the corners; integer bounds judge the edges.

Only strict inequalities can be proved this way, so a basis with a tie or a near-tie is given up.
"""

from typing import NamedTuple

import numpy as np

from exact_remtor.arithmetic.arrays import Flags, Floats, Indices, Words

BITS = 28


class Verdicts(NamedTuple):
    """Arrays whose first axis runs over the bases. Positions past the edges stand for the unit vectors.

    Where `settled`, the `weights` are proved to make the basis optimal, and each edge is either proved
    dominated by the corner `trail[step]`, or lies in that corner and so seems `efficient`.
    """

    settled: Flags
    weights: Words
    efficient: Flags
    steps: Indices
    trail: list[Indices]


def judge(reduced: Words, error: Words, corners: Indices, floors: Floats) -> Verdicts:
    """`reduced` are reduced costs within their basis's `error` of the true ones. `corners` are the starts.

    `floors` are the least weights: the 1 of λ >= 1, in the scale of each row of `reduced`.
    """
    total, count, width = reduced.shape
    shifts = np.maximum(np.frexp(np.abs(reduced).max(axis=1))[1] - BITS, 0).astype(np.int64)
    units = np.broadcast_to(-(2**BITS) * np.eye(count, dtype=np.int64), (total, count, count))
    table = np.concatenate([reduced >> shifts[:, None, :], units], axis=2)
    errors = np.zeros((total, width + count), dtype=np.int64)
    errors[:, :width] = np.minimum((error[:, None] >> shifts) + 2, 2**BITS)
    is_unit = np.arange(width + count) >= width
    floors = np.concatenate([np.zeros((total, width)), floors], axis=1)

    settled, weights = np.zeros(total, dtype=bool), np.zeros((total, count), dtype=np.int64)
    efficient, steps = (
        np.zeros((total, width + count), dtype=bool),
        np.zeros((total, width + count), dtype=np.intp),
    )
    trail: list[Indices] = []
    active, pending = np.arange(total), np.tile(~is_unit, (total, 1))
    latest = corners.copy()
    while len(active) and len(trail) < 20 + 4 * width:
        each = np.arange(len(active))
        inverse, shares, proved = _shares(table, errors, corners)
        at_unit = corners >= width
        in_corner = np.zeros_like(pending)
        in_corner[each[:, None], corners] = True
        held = floors[active[:, None], corners]
        slack = (held[:, None, :] @ shares)[:, 0]
        if not trail:
            weights = _interior(inverse, shares, slack, held, in_corner)
            worst = (weights[:, None, :] @ table)[:, 0] + weights.sum(axis=1, keepdims=True) * errors
            settled = (worst < 0).all(axis=1)
        resolved = pending & (in_corner | (proved & at_unit.any(axis=1, keepdims=True)))
        bases, columns = resolved.nonzero()
        steps[active[bases], columns] = len(trail)
        efficient[active[bases], columns] = in_corner[bases, columns]
        latest[active] = corners
        trail.append(latest.copy())
        pending &= ~resolved

        # A dual simplex step toward the weights that favour the first pending edge most.
        target = shares[each, :, pending.argmax(axis=1)]
        down = target.argmin(axis=1)
        row = shares[each, down]
        slack -= floors[active] * shares[each, 0, corners[:, 0]][:, None]
        ratios = np.where(
            (row < -1e-7 * np.abs(row).max(axis=1, keepdims=True)) & ~in_corner, slack / -row, np.inf
        )
        corners = corners.copy()
        corners[each, down] = ratios.argmin(axis=1)
        unfinished = pending.any(axis=1)
        stuck = unfinished & ~np.isfinite(ratios[each, pending.argmax(axis=1)])
        astray = slack.min(axis=1) < -1e-6 * np.abs(slack).max(axis=1)
        settled[active[stuck | astray]] = False
        going = unfinished & settled[active]
        active, table, errors, corners, pending = (
            a[going] for a in (active, table, errors, corners, pending)
        )
    settled[active] = False
    return Verdicts(settled, weights, efficient[:, :width], steps[:, :width], trail)


def _shares(table: Words, errors: Words, corners: Indices) -> tuple[Floats, Floats, Flags]:
    """A multiple Z of the corner's inverse, Z times every column, and which have positive shares for sure.

    With M the true corner and c a true column, ZM = d(I + Δ), where d is the least diagonal entry and
    ‖Δ‖ <= 1 / (2 · ratio) <= 1/2. So d · M⁻¹c differs from Zc by at most ‖Zc‖ / ratio in each entry.
    """
    count = corners.shape[1]
    matrix = np.take_along_axis(table, corners[:, None, :], axis=2).astype(float)
    matrix[~(np.abs(np.linalg.det(matrix / 2**BITS)) > 1e-200)] = np.eye(count)
    inverse = np.linalg.inv(matrix)
    inverse *= 2.0 ** (60 - BITS - 2 * count.bit_length()) / np.abs(inverse).max(axis=(1, 2), keepdims=True)
    rounded = np.rint(np.nan_to_num(inverse)).astype(np.int64)
    shares = rounded @ table
    doubt = np.abs(rounded).sum(axis=2).max(axis=1, keepdims=True) * errors
    square = np.take_along_axis(shares, corners[:, None, :], axis=2)
    diagonal = square.diagonal(axis1=1, axis2=2).min(axis=1)
    deviation = (
        np.abs(square - diagonal[:, None, None] * np.eye(count, dtype=np.int64)).sum(axis=2).max(axis=1)
    )
    deviation += np.take_along_axis(doubt, corners, axis=1).sum(axis=1) + 1
    ratio = (diagonal // deviation // 2)[:, None]
    proved = (ratio >= 1) & (shares.min(axis=1) - 2 * doubt > shares.max(axis=1) // np.maximum(ratio, 1) + 1)
    return inverse, shares.astype(float), proved


def _interior(inverse: Floats, shares: Floats, slack: Floats, held: Floats, in_corner: Flags) -> Words:
    """Positive weights halfway from the corner to the opposite side of the region of weights."""
    inward = ((held == 0)[:, None, :].astype(float) @ shares)[:, 0]
    room = np.where((inward < 0) & ~in_corner, slack / -inward, 2).min(axis=1, keepdims=True)
    weights = -(np.where(held > 0, held, room / 2)[:, None, :] @ inverse)[:, 0]
    scaled = np.nan_to_num(weights / np.abs(weights).sum(axis=1, keepdims=True)) * 2**30
    return np.asarray(np.clip(np.rint(scaled), 1, 2**30), dtype=np.int64)

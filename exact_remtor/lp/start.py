"""A first basis. HiGHS proposes one for larger models; the exact simplex method goes on from there."""

import numpy as np

from exact_remtor.arithmetic.arrays import Integers
from exact_remtor.lp.basis import Basis, Core
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Infeasible, make_feasible
from exact_remtor.runtime.deadlines import stop_if_due, time_left

SMALL = 1000
"""Up to this many matrix cells, exact pivots cost less than loading HiGHS."""


def feasible_basis(form: Form, objective: Integers, *, guide: bool = True) -> Basis | Infeasible:
    """A feasible basis that, if the guide works, is optimal or nearly so for maximising `objective`."""
    proposal = _proposal(form, objective) if guide and form.matrix.size > SMALL else None
    return make_feasible(proposal or Basis.at(Core.factor(form, [], [])))


def _proposal(form: Form, objective: Integers) -> Basis | None:
    import highspy

    stop_if_due()
    scales = [1] * form.size + form.row_scales
    try:
        matrix = (form.matrix / np.array(form.row_scales, dtype=object)[:, None]).astype(float)
        costs = (objective / max(abs(objective).max(), 1)).astype(float)
        lower, upper = (
            np.array([far if b is None else b / (form.unit * s) for b, s in zip(side, scales, strict=True)])
            for side, far in ((form.lower, -np.inf), (form.upper, np.inf))
        )
    except OverflowError:
        return None
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")  # Presolve leaves no basis for an infeasible model.
    solver.setOptionValue("time_limit", max(time_left(), 0.0))
    solver.addVars(form.size, lower[: form.size], upper[: form.size])
    solver.changeColsCost(form.size, np.arange(form.size), -costs)
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix)))
    entries = matrix[rows, columns]
    solver.addRows(len(matrix), lower[form.size :], upper[form.size :], len(rows), starts, columns, entries)
    solver.run()
    found = solver.getBasis()
    statuses = np.array([int(status) for status in (*found.col_status, *found.row_status)])
    basic = statuses == int(highspy.HighsBasisStatus.kBasic)
    if not found.valid or len(statuses) != len(scales) or basic.sum() != len(matrix):
        return None
    try:
        core = Core.factor(
            form, np.flatnonzero(~basic[form.size :]).tolist(), np.flatnonzero(basic[: form.size]).tolist()
        )
    except ZeroDivisionError:
        return None
    return Basis.at(core, np.flatnonzero(statuses == int(highspy.HighsBasisStatus.kUpper)).tolist())

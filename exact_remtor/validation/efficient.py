"""Judges points that claim only to be efficient, with two LPs each and no enumeration."""

from fractions import Fraction

from exact_remtor.api.vertices import obstacle_status
from exact_remtor.lp.basis import Basis
from exact_remtor.lp.efficiency import first_efficient_basis
from exact_remtor.lp.form import Form
from exact_remtor.lp.primal import Infeasible
from exact_remtor.model.limits import describe_limits
from exact_remtor.results.answers import Vertices
from exact_remtor.results.validation import Validation
from exact_remtor.results.values import Point
from exact_remtor.validation.answers import Answers
from exact_remtor.validation.readings import Readings
from exact_remtor.validation.statuses import status_finding
from exact_remtor.validation.submission import Submission


def judge_efficient(submission: Submission, answers: Answers, precision: Fraction) -> Validation:
    """Every point has an x, and the order is componentwise."""
    problem, entries = answers.problem, submission.entries
    start = first_efficient_basis(Form(problem))
    status = "complete" if isinstance(start, Basis) else obstacle_status(start)
    conflict = describe_limits(problem, start.multipliers) if isinstance(start, Infeasible) else ()
    wrong = status_finding(submission, Vertices(problem, status, conflict=conflict))
    findings = [wrong] if wrong and status != "no_vertex" else []

    samples = [start.core.form.point(*start.scaled_x())] if isinstance(start, Basis) else []
    readings = Readings(problem, submission, [Point(x, problem.outcome(x)) for x in samples], precision)
    decisions = readings.decisions
    exact: dict[int, Point] = {}
    errors = []
    for position, box in ((n, x) for n, x in enumerate(readings.xs) if x):
        fault = decisions.infeasibility(box)
        if fault is None:
            x = decisions.snap(box)
            fault = decisions.domination(x or box.centre, decisions.outcome(box, readings.y_gauge))
            if fault is None and x is not None:
                exact[position] = Point(x, problem.outcome(x))
                errors.append(readings.ys[position].errors(exact[position].objectives))
        if fault := fault or readings.inconsistency(position):
            findings.append(readings.finding(position, fault))
        answers.report("points", position + 1, len(entries))

    has_ranks = any(entry.rank is not None for entry in entries)
    measured = {
        n: answers.tolerance(point.x) for n, point in exact.items() if has_ranks or entries[n].tolerance
    }
    findings += readings.measure_findings(measured, list(measured.values()))
    matches = {position: number for number, position in enumerate(exact)}
    return readings.validation(findings, status, "efficient", matches, errors, tuple(exact.values()))

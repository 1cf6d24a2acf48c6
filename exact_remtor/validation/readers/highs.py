"""Reads a HiGHS solution file: raw, sparse, pretty, or in glpsol's raw style."""

import re
from collections.abc import Callable

from exact_remtor.arithmetic.numbers import quoted
from exact_remtor.errors import RemtorError
from exact_remtor.formats.source import Source
from exact_remtor.model.problem import Problem
from exact_remtor.validation.digits import Numbers, Printed, Rounding, parse_printed
from exact_remtor.validation.readers.lines import located
from exact_remtor.validation.submission import Entry, Submission, by_name, sized, variable_positions

Lines = list[tuple[int, str]]
Columns = list[tuple[str, Printed]]

_STATUS = re.compile(r"^[ \t]*(?:Model\s+status|c\s+Status)\s*:?\s*(\S.*)", re.MULTILINE | re.IGNORECASE)
_OBJECTIVE = re.compile(r"(?:Objective(?: value\s*:)?|s bas \d+ \d+ \w \w) (\S+)", re.IGNORECASE)
_COLUMNS = re.compile(r"# Columns (-?\d{1,9})( sparse)?", re.IGNORECASE)
_PRETTY_ROW = re.compile(r"\d+ (?:[A-Z]{2} )?\S+ \S+ (\S+)(?: [-+]?[\d.]\S*)?(?: Continuous)?(?: (.*))?")
_GLPSOL_STATUS = {"infeasible (final)": "infeasible"}


def recognises(source: Source, problem: Problem) -> bool:
    return _STATUS.search(source.text) is not None or "Karush-Kuhn-Tucker" in source.text


def read(source: Source, problem: Problem) -> Submission:
    status = _STATUS.search(source.text)
    if status is None:
        raise source.error("it has no line 'Model status': write the solution in HiGHS's raw or pretty style")
    submission = Submission("highs", claim="efficient")
    word = status[1].strip()
    with located(source, source.text.count("\n", 0, status.start(1)) + 1):
        submission.heed_status(_GLPSOL_STATUS.get(word.lower(), word))
        if submission.partial:
            raise RemtorError(f"HiGHS stopped with the status {quoted(word)}, so it claims no optimum")
    if submission.verdict != "complete":
        return submission
    lines = [(number, " ".join(line.split())) for number, line in source.lines()]
    style: Callable[[Source, Lines, Problem], Numbers]
    if status[0].lstrip().startswith("c"):
        style, submission.rounding = _glpsol, Rounding(12)
    elif any(line.lower() == "columns" for _, line in lines):
        style, submission.rounding = _pretty, Rounding(6)
    else:
        style, submission.rounding = _raw, Rounding(13)
    x, objectives = style(source, lines, problem), None
    for number, line in lines:
        if objectives is None and len(problem.objectives) == 1 and (value := _OBJECTIVE.fullmatch(line)):
            with located(source, number):
                objectives = (parse_printed(value[1]),)
    if len(problem.objectives) > 1:
        submission.notes.append("HiGHS reports one objective value, which went unjudged.")
    submission.entries.append(Entry(objectives, x))
    return submission


def _raw(source: Source, lines: Lines, problem: Problem) -> Numbers:
    dual = next((n for n, (_, line) in enumerate(lines) if line.lower().startswith("# dual")), len(lines))
    headers = [(n, match) for n, (_, line) in enumerate(lines[:dual]) if (match := _COLUMNS.fullmatch(line))]
    if not headers:
        raise source.error("the status is optimal, but there are no primal values")
    start, header = headers[0]
    count, is_sparse = abs(int(header[1])), int(header[1]) <= 0
    rows = lines[start + 1 : start + 1 + count]
    if len(rows) < count or any(line.startswith("# ") for _, line in rows):
        raise source.error(f"fewer than {count:,} values follow: the file is cut short", lines[start][0])
    columns, indices = [], []
    for number, line in rows:
        if is_sparse:
            line, _, index = line.rpartition(" ")
            indices.append(index)
        name, _, value = line.rpartition(" ")
        with located(source, number):
            columns.append((name, parse_printed(value)))
    return _arranged(source, columns, problem, indices if is_sparse else None)


def _pretty(source: Source, lines: Lines, problem: Problem) -> Numbers:
    start = next(n for n, (_, line) in enumerate(lines) if line.lower() == "columns")
    columns = []
    for number, line in lines[start + 2 :]:
        if not line[0].isdigit():
            break
        with located(source, number):
            if not (row := _PRETTY_ROW.fullmatch(line)):
                raise RemtorError("expected an index, a status, two bounds and a primal value")
            columns.append((row[2] or "", parse_printed(row[1])))
    return _arranged(source, columns, problem)


def _glpsol(source: Source, lines: Lines, problem: Problem) -> Numbers:
    values = []
    for number, line in lines:
        if row := re.fullmatch(r"j \d+ (?:[a-z] )?(\S+)( \S+)?", line):
            with located(source, number):
                values.append(parse_printed(row[1]))
    with located(source):
        return sized(values, problem, "variable")


def _arranged(
    source: Source, columns: Columns, problem: Problem, indices: list[str] | None = None
) -> Numbers:
    """The values by name, or by position where HiGHS knew the model under other names."""
    positions, size = variable_positions(problem), len(problem.variables)
    unknown = [name for name, _ in columns if name not in positions]
    with located(source):
        if indices is None:
            indices = [
                str(index) for index in range(len(sized((v for _, v in columns), problem, "variable")))
            ]
        if not unknown:
            return by_name(columns, positions, size)
        numbered = {str(index): index for index in range(size)}
        if not numbered.keys() >= set(indices):
            raise RemtorError(f"the model has no variable named {quoted(unknown[0])}")
        source.warn(
            f"the model has no variable named {quoted(unknown[0])}, so the columns are taken in order"
        )
        return by_name(zip(indices, (value for _, value in columns), strict=True), numbered, size)

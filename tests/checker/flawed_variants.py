"""One-sided radii, weak efficiency and boxes, written without the engine: sound, and with one flaw."""

from tests.checker.flawed import (
    EMPTY,
    NO_ROWS,
    RISING,
    STOPPED,
    UNIT,
    Flawed,
    dominated,
    efficient,
    infeasible,
    measure,
    model,
    ranking,
    tolerance,
    value,
)
from tests.checker.flawed_measures import EXACT, LATER, ONE, covered, leaf, same, shared

WEAK = LATER | {"weak": True}
FLAT = model([1, 0])  # Every x is weakly efficient, and only x = 1 is efficient.


def sided(claim, up, down, about=RISING, witness=((1, 1),), **header):
    """δmax at x = 1, where only a fall of the maximised coefficient matters."""
    evidence = {"tolerance": claim, "cover": {"cuts": [], "nodes": [ONE]}, "witness": witness}
    return tolerance(evidence, 1, about, [[up]], **LATER | {"radii_down": [[down]]} | header)


def changed(records, **header):
    return [records[0] | header, *records[1:]]


def weakly(records, proof):
    """A list under weak efficiency, in which each point has this leaf for being efficient."""
    header, shifts, *points = records
    return [header | WEAK, shifts, *(p | {"evidence": p["evidence"] | {"efficient": proof}} for p in points)]


def weak_ranking(proof=([1, 1], [])):
    """The ends of SEGMENT, whose weak δmax is that of `ranking`, but attained."""
    records = ranking((0, 1), (1, 2))
    for point in records[2:]:
        point["evidence"]["tolerance"]["attained"] = True
        del point["evidence"]["tree"]
        point["evidence"]["cover"] = {"cuts": [], "nodes": [leaf(1, 0) if point["x"][0] else leaf(0, 1)]}
    return weakly(records, proof)


def box(fall=1, rise=0, growing=(1, 0), delta=None, level="infinite", start=None, **changes):
    """At x = 1 of RISING, the coefficient may fall by 1 and rise without end."""
    record = {
        "fixed": [[[rise]], [[fall]]],
        "growing": [[[each]] for each in growing],
        "delta": delta,
        "level": {"tolerance": level, "basis": NO_ROWS, "cover": {"cuts": [], "nodes": [ONE]}},
        "share": "1/1000",
        "witnesses": [[[0, -1]]],
    } | changes
    return [*(start or sided(value(1), 1, 1)), record]


def unfinished(*arguments, **changes):
    header, point, record = box(*arguments, **changes)
    return [header | STOPPED, point, {key: record[key] for key in ("fixed", "growing", "delta", "level")}]


SOUND = [
    sided(value("1/2"), 7, 2),
    sided("infinite", 1, 0, witness=None),
    covered(FLAT, 0, 0, leaf(0, 1), weak=True),
    weak_ranking(),
    box(),
    box("9999/10000"),
    unfinished(0, growing=(1, 1), delta=1, level=value(1)),
]

# fmt: off
FLAWED = {name: Flawed(*flaw) for name, flaw in {
    "cover for the other side": ("inequality fails", sided(value(1), 1, 2)),
    "witness for the other side": ("witness worsens", sided(value("1/7"), 7, 2)),
    "negative radius for falling": ("radius is negative", sided("infinite", 1, -1, witness=None)),
    "null radii for falling": ("expected a list", sided(value(1), 1, 1, radii_down=None)),
    "radii for falling in intervals": ("radii belong", efficient(header=LATER | {"radii_down": [[1]]})),
    "radii for falling in version 1": ("expected the keys", tolerance(measure(value(1)), radii_down=[[1]])),
    "one-sided claim borrowed": ("does not share", changed(
        shared(EXACT, same(value(1))), radii_down=[[1, 0, 0]], radii=[[0] * 3])),
    "weak claim borrowed": ("does not share", weakly(shared(EXACT, same(value(1))), UNIT)),
    "weak false": ("only be true", efficient(header=WEAK | {"weak": False})),
    "weak vertices": ("no weak form", infeasible(EMPTY, [0, 1], [1, 1], **WEAK)),
    "weak leaf for the ordinary kind": ("weight is not positive", covered(FLAT, 0, 0, leaf(0, 1))),
    "weak leaf of zeros": ("weight is not positive", covered(RISING, 0, 0, leaf(0), weak=True)),
    "weak leaf with a negative weight": ("is negative", covered(model([1, 1]), 0, 0, leaf(1, -1), weak=True)),
    "weak rival that ties": ("or not all", changed(dominated(0, 1, FLAT), **WEAK)),
    "weak witness that ties": ("or not all", tolerance(
        measure([0, 2], [["level", [1, 1], []]]), 1, FLAT, [[1], [0]], **WEAK | STOPPED)),
    "weak list without efficiency": ("weight is not positive", weak_ranking([[0, 0], []])),
    "box too wide": ("inequality fails", box(2)),
    "box beyond its level": ("beyond the level", unfinished(0, growing=(1, 1), delta=2, level=value(1))),
    "box at an open level": ("beyond the level", unfinished(
        0, growing=(1, 1), delta=1, level=value(1, False))),
    "box infinite at a finite level": ("beyond the level", unfinished(0, growing=(1, 1), level=value(1))),
    "box with a side that has no radius": ("do not let move", box(start=sided(value(1), 0, 1))),
    "box too narrow": ("no witness stops", box("99/100")),
    "box without witnesses": ("no witness stops", box(witnesses=[])),
    "box with a needless end": ("no witness stops", box(rise=5, growing=(0, 0))),
    "box stopped from outside": ("leaves the feasible", box(
        rise=5, growing=(0, 0), witnesses=[[[0, -1]], [[0, 1]]])),
}.items()}
# fmt: on

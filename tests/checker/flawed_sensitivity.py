"""False certificates of weights and of prices. Each would pass without the one rule whose words it has."""

from copy import deepcopy

from exact_remtor import Problem, ranging, weights
from tests.checker.support import certified

SHOP = Problem([1, 5], [[1, 2], [3, 2]], [8, 14], sense="max")
KINKED = Problem([1, 5], [[1, 2], [3, 2]], [8, 8], sense="max")
KITE = Problem([[1, 0], [0, 1]], [[1, 2], [2, 1]], [3, 3], sense="max")
LABOUR, WOOD = 5, 7
"""The upper limits of the two rows."""

PRICES, KINKED_PRICES = certified(ranging, SHOP), certified(ranging, KINKED)
WEIGHTS = certified(weights, KITE, [1, 1], at=[1, 1])
HEADER, POINT = WEIGHTS[:2]
CUTS, CORNERS = ([record for record in WEIGHTS if key in record] for key in ("cut", "weights"))
SOUND = [PRICES, KINKED_PRICES, WEIGHTS]


def bound(factors, *multipliers):
    return {"factors": factors, "multipliers": list(multipliers)}


def optimum(x, value, proof=PRICES[2]["bound"]):
    record = {"x": x, "objectives": [value], "bound": proof}
    return [PRICES[0] | {"status": "incomplete"}, PRICES[1], record]


def side(row, way, records=PRICES, moving=None, **changes):
    records = deepcopy(records)
    records[3 + row][way] |= changes
    if moving is not None:
        records[3 + row]["moving"] = moving
    return records


def polytope(cuts=CUTS, corners=CORNERS, status="complete", **changes):
    changes = changes if status == "complete" else {"tolerance": None} | changes
    return [HEADER | {"status": status}, POINT | {"cuts": len(cuts)} | changes, *cuts, *corners]


ENDLESS = {"end": None, "scale": 1, "steps": []}
EARLY = {"end": 10, "scale": 1, "steps": [[1, 1]]}
FALSE = {
    "negative multipliers": (optimum([0, 0], 0, bound([1], [0, -1], [2, -5])), "multiplier is negative"),
    "no multipliers": (optimum([0, 0], 0, bound([1])), "infinite limit"),
    "an infeasible optimum": (optimum([20, 0], 20), "point breaks"),
    "another point's value": (optimum([0, 0], 20), "wrong objective values"),
    "a point below its bound": (optimum([0, 0], 0), "does not attain"),
    "a bound on nothing": (optimum([0, 0], 0, bound([0])), "not on the objective"),
    "a row left out": (PRICES[:-1], "a row is missing"),
    "no optimum": (PRICES[:2], "the optimum or a row is missing"),
    "a right side that stays": (side(1, "below", moving=[], **ENDLESS), "not a right side"),
    "infeasible only further on": (side(0, "below", price=None), "infinite price holds over a range"),
    "infeasible by the objective": (
        side(0, "below", price=None, end=8, beyond=bound([2], [LABOUR, 5])),
        "infinite price rests on the objective",
    ),
    "the other side's price": (
        side(
            1,
            "below",
            KINKED_PRICES,
            price=0,
            end=8,
            steps=[],
            support=bound([2], [LABOUR, 5]),
            beyond=bound([2], [WOOD, 5]),
        ),
        "wrong side",
    ),
    "a loose support": (
        side(0, "above", price=0, support=bound([2], [WOOD, 5]), **ENDLESS),
        "does not attain",
    ),
    "a low price": (side(0, "above", price=0, **ENDLESS), "not the slope"),
    "a gain from no move": (side(0, "above", **ENDLESS), "does not gain"),
    "a scale of 0": (side(0, "above", **ENDLESS | {"scale": 0}), "scale is not positive"),
    "a ray through a limit": (side(0, "above", end=None, scale=2, steps=[[1, 1]]), "move breaks"),
    "a slack row without an end": (side(1, "below", **ENDLESS), "move breaks"),
    "a late end": (side(0, "above", end=16, scale=1, steps=[[1, 4]]), "move breaks"),
    "an early end": (side(0, "above", **EARLY), "not tight at the end"),
    "an end without a kink": (side(0, "above", **EARLY, beyond=bound([2], [LABOUR, 5])), "beyond its end"),
    "an infeasible point": (polytope([], [], "incomplete", x=[2, 2], objectives=[2, 2]), "point breaks"),
    "wrong objectives": (polytope([], [], "incomplete", objectives=[0, 0]), "wrong objective values"),
    "a cut out of the set": (polytope([{"cut": [[0, 1], [1, 1]]}], [], tolerance=None), "cut breaks"),
    "a vertex left out": (polytope(corners=CORNERS[1:]), "vertex of the weights is missing"),
    "a vertex twice": (polytope(corners=CORNERS * 2), "listed twice"),
    "an inner point": (
        polytope(corners=[*CORNERS, {"weights": ["1/2", "1/2"], "bound": bound([3, 3], [5, 1], [7, 1])}]),
        "no vertex",
    ),
    "a sum of 3": (
        polytope(CUTS, [{"weights": [1, 2], "bound": bound([1, 2], [5, 1])}], "incomplete"),
        "do not sum to 1",
    ),
    "another vertex's bound": (
        polytope([], [CORNERS[0] | {"weights": [1, 0]}], "incomplete"),
        "for other weights",
    ),
    "weights that prefer another point": (
        polytope([], [{"weights": [1, 0], "bound": bound([2, 0], [7, 1])}], "incomplete"),
        "does not attain",
    ),
    "a tolerance from some cuts": (polytope([], [], "incomplete", tolerance="inf"), "needs given weights"),
    "a tolerance of nothing": (polytope(at=None), "needs given weights"),
    "a larger tolerance": (polytope(tolerance="1/2"), "tolerance is wrong"),
    "an infinite tolerance": (polytope(tolerance="inf"), "tolerance is wrong"),
    "optimal weights denied": (polytope(tolerance=None), "tolerance is wrong"),
    "given weights of 0": (polytope(at=[0, 0], tolerance="inf"), "negative, or all 0"),
    "a negative given weight": (polytope(at=[-1, 0], tolerance=None), "negative, or all 0"),
}

"""One unit of work: measure a batch of points. It runs alike in this process and in a worker."""

import pickle
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from exact_remtor.certificates import encoding
from exact_remtor.lp.basis import Core
from exact_remtor.lp.form import Form
from exact_remtor.model.parts import Vector
from exact_remtor.results.values import Bounds, Tolerance
from exact_remtor.runtime.deadlines import Stopped, grace, limited, stop_if_due
from exact_remtor.tolerances.bounds import efficiency_leaf, with_lower_bound, with_upper_bound
from exact_remtor.tolerances.cone import Cone, tight_limits
from exact_remtor.tolerances.proof import Bracket, Leaf, Proof, Sketch
from exact_remtor.tolerances.search import prove
from exact_remtor.tolerances.sketching import sketch

WINDING_UP = 0.3
"""The seconds that a stopped run spends on bounds for its unfinished points."""


class Site(NamedTuple):
    """An efficient point with a basis, and weights for which the basis is optimal if some are known."""

    x: Vector
    rows: list[int]
    columns: list[int]
    weights: list[int] | None = None


class Measurement(NamedTuple):
    """A tolerance or bounds on it, and its evidence as JSON text (empty if none is wanted)."""

    tolerance: Tolerance | None
    bounds: Bounds | None
    evidence: str


@dataclass(frozen=True)
class Job:
    """What all batches of a run share."""

    form: Form
    guide: bool
    with_evidence: bool

    def measure(self, sites: Sequence[Site], exact: bool) -> Iterator[Measurement]:
        """δmax of each point, or without `exact` an upper bound from a local search."""
        cones = []
        for site in sites:
            stop_if_due()
            cones.append(self._cone(site))
        sketches = sketch(cones, whole=exact) if self.guide else [Sketch() for _ in cones]
        for site, cone, outline in zip(sites, cones, sketches, strict=True):
            if exact:
                yield self._report(prove(cone, outline))
            else:
                yield self._report(with_upper_bound(Bracket(self.efficiency(site)), cone, outline))

    def wind_up(self, sites: Sequence[Site]) -> list[Measurement]:
        """Bounds for points that a stopped run left unfinished: tighter ones for as many as time allows."""
        with grace(float("inf")):
            brackets = [Bracket(self.efficiency(site)) for site in sites]
        with grace(WINDING_UP), suppress(Stopped):
            for position, site in enumerate(sites):
                stop_if_due()
                cone = self._cone(site)
                outline = sketch([cone], whole=False)[0] if self.guide else Sketch()
                brackets[position] = with_upper_bound(brackets[position], cone, outline)
                brackets[position] = with_lower_bound(brackets[position], cone)
        return [self._report(bracket) for bracket in brackets]

    def efficiency(self, site: Site) -> Leaf:
        """The evidence that the point is efficient."""
        leaf = Leaf(list(site.weights), {}) if site.weights else efficiency_leaf(self._cone(site))
        if leaf is None:
            raise ValueError("the point is not efficient")
        return leaf

    def _cone(self, site: Site) -> Cone:
        return Cone(Core.factor(self.form, site.rows, site.columns), tight_limits(self.form, site.x))

    def _report(self, found: Proof | Bracket) -> Measurement:
        evidence = encoding.to_text(encoding.measure(found)) if self.with_evidence else ""
        if isinstance(found, Bracket):
            return Measurement(None, Bounds(Fraction(found.lower), found.upper), evidence)
        if found.value is None:
            return Measurement(Tolerance(None), None, evidence)
        _ = found.value.interval  # Cached now, it travels with the number and spares the parent process.
        return Measurement(Tolerance(found.value, found.attained, found.signs), None, evidence)


@lru_cache(maxsize=1)
def _unpickled(job: bytes) -> Job:
    loaded: Job = pickle.loads(job)
    return loaded


def run_remotely(job: bytes, sites: Sequence[Site], exact: bool, seconds: float) -> list[Measurement]:
    """A worker's task: the measurements of the first points of the batch, all of them if time allows."""
    done: list[Measurement] = []
    with limited(max(seconds, 0)), suppress(Stopped):
        done.extend(_unpickled(job).measure(sites, exact))
    return done

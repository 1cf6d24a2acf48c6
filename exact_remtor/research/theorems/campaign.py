"""Run named checks on many random instances, and shrink the first that fails."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st

from exact_remtor.errors import RemtorError
from exact_remtor.formats import to_text
from exact_remtor.model.problem import Problem
from exact_remtor.research.theorems import differential, invariance, theorem, variants
from exact_remtor.research.theorems.instances import TRAITS, Instance, Violation, instances, show_pairs
from exact_remtor.runtime.deadlines import Progress, limited, time_left

Check = Callable[[Instance], None]

CHECKS: dict[str, Check] = {
    "a": theorem.part_a,
    "b": theorem.part_b,
    "c": theorem.part_c,
    "d": theorem.part_d,
    "permute": invariance.permuted,
    "scale-rows": invariance.scaled_rows,
    "scale-objectives": invariance.scaled_objectives,
    "scale-variables": invariance.scaled_variables,
    "redundant-rows": invariance.redundant_rows,
    "z3-points": differential.same_points,
    "z3-tolerances": differential.same_tolerances,
    "z3-intervals": differential.same_intervals,
    "one-sided": variants.one_sided,
    "weak": variants.weak,
    "individual": variants.individual,
    "certificate": differential.certified,
}
FALSE_CHECKS: dict[str, Check] = {"b-reversed": theorem.part_b_reversed}
"""Run only by name, to show that the search can find a counterexample."""

DRAWS_PER_INSTANCE = 30
"""Hypothesis follows each fresh draw with near copies, which keep its salt. They are skipped, as are
models seen before, and this bounds the skipping where the sizes allow few models."""


def statement(name: str) -> str:
    """What a check claims."""
    return ((CHECKS | FALSE_CHECKS)[name].__doc__ or name).rstrip(".")


@dataclass(frozen=True)
class Counterexample:
    """An instance on which `check` fails, and why."""

    check: str
    reason: str
    instance: Instance

    def model_text(self) -> str:
        """The model as a file. JSON is the format that holds every model as it is."""
        return to_text(self.instance.problem, "json")

    def to_json(self) -> dict[str, Any]:
        return {
            "check": self.check,
            "reason": self.reason,
            "vary": show_pairs(self.instance.vary),
            "wider": show_pairs(self.instance.wider),
            "model": json.loads(self.model_text()),
        }


@dataclass
class Campaign:
    """A run: how many distinct `instances` passed, what they were like, and the one that failed."""

    checks: Sequence[str]
    seed: int
    status: str = "complete"
    instances: int = 0
    statuses: Counter[str] = field(default_factory=Counter)
    traits: Counter[str] = field(default_factory=Counter)
    counterexample: Counterexample | None = None

    @property
    def valid(self) -> bool:
        return self.counterexample is None

    def to_text(self) -> str:
        """The summary, or the model file of the counterexample."""
        if self.counterexample:
            return self.counterexample.model_text()
        early = "Stopped early. " * (self.status == "incomplete")
        lines = [f"{early}No counterexample in {self._tally()}.", "", "Checks"]
        lines += [f"  {name:<17} {statement(name)}" for name in self.checks]
        lines += ["", "Instances by status"]
        lines += [f"  {count:>6}  {status}" for status, count in self.statuses.most_common()]
        lines += ["", "Among the complete ones"]
        lines += [f"  {self.traits[trait]:>6}  {words}" for trait, words in TRAITS.items()]
        return "\n".join(lines)

    def explanation(self) -> str:
        """What goes with the model file of a counterexample."""
        found = self.counterexample
        if found is None:
            return ""
        return (
            f"Check {found.check} fails: {statement(found.check)}.\n"
            f"Found after {self._tally()} had passed, and shrunk. In this model,\n{found.reason}"
        )

    def _tally(self) -> str:
        return f"{self.instances} distinct instance{'s' * (self.instances != 1)} of seed {self.seed}"

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints."""
        return {
            "status": self.status,
            "valid": self.valid,
            "seed": self.seed,
            "checks": list(self.checks),
            "instances": self.instances,
            "statuses": dict(sorted(self.statuses.items())),
            "traits": {trait: self.traits[trait] for trait in TRAITS},
            "counterexample": self.counterexample and self.counterexample.to_json(),
        }


class _Enough(BaseException):
    """Ends the search. Hypothesis would take an `Exception` for a failure."""


def run_campaign(
    models: st.SearchStrategy[Problem],
    count: int,
    seed: int,
    checks: Sequence[str] = tuple(CHECKS),
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Campaign:
    """Run `checks` on `count` distinct instances. At the time limit or Ctrl-C, report those done."""
    known = CHECKS | FALSE_CHECKS
    for name in checks:
        if name not in known:
            raise RemtorError(f"there is no check {name!r}: the checks are {', '.join(known)}")
    campaign = Campaign(list(dict.fromkeys(checks)), seed)
    salts: set[int] = set()
    passed: set[int] = set()
    verdicts: dict[Instance, Counterexample | None] = {}

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=DRAWS_PER_INSTANCE * count,
        phases=[Phase.generate, Phase.shrink],
        database=None,
        deadline=None,
        verbosity=Verbosity.quiet,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @hypothesis.given(instances(models))
    def search(instance: Instance) -> None:
        shrinking = campaign.counterexample
        fingerprint = hash(repr(vars(instance.problem)))  # `hash` alone takes -1 for -2.
        fresh = not shrinking and instance.salt not in salts and fingerprint not in passed
        if shrinking and instance not in verdicts:
            verdicts[replace(instance)] = _first_failure(instance, [shrinking.check])
        failure = _first_failure(instance, campaign.checks) if fresh else verdicts.get(instance)
        if time_left() <= 0:  # The engine was cut short, so its last answers prove nothing.
            campaign.status = "complete" if shrinking else "incomplete"
            raise _Enough
        if failure:
            campaign.counterexample = failure  # Hypothesis ends by running the smallest once more.
            raise Violation(failure.reason)
        if not fresh:
            return
        salts.add(instance.salt)
        passed.add(fingerprint)
        campaign.instances += 1
        campaign.statuses[instance.ranking.status] += 1
        campaign.traits.update(instance.traits)
        if progress:
            progress("instances", campaign.instances, count)
        if campaign.instances == count:
            raise _Enough

    # A failure that does not come again is still a failure, and has been kept.
    with limited(time_limit), suppress(_Enough, Violation, hypothesis.errors.Flaky):
        search()
    return campaign


def _first_failure(instance: Instance, checks: Sequence[str]) -> Counterexample | None:
    for name in checks:
        try:
            (CHECKS | FALSE_CHECKS)[name](instance)
            _ = instance.traits  # They come from the engine too, so a crash there is caught here.
        except Violation as violation:
            return Counterexample(name, str(violation), instance)
        except MemoryError:
            raise
        except Exception as error:  # A crash on a valid model is a fault too.
            return Counterexample(name, f"it raised {type(error).__name__}: {error}", instance)
    return None

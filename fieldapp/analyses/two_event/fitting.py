"""Chooses and fits the estimator for each length or sex stratum."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from fieldapp.analyses.two_event.options import AUTO, DARROCH, POOLED, STRATIFIED
from fieldapp.errors import NotEstimableError
from fieldapp.estimators.darroch import Darroch, darroch
from fieldapp.estimators.estimate import Estimate, sum_of
from fieldapp.estimators.petersen import Counts, Petersen
from fieldapp.estimators.recapture_table import Consistency, RecaptureTable
from fieldapp.wording import listed

Formula = Callable[[Counts], Petersen]


@dataclass(frozen=True)
class Stratum:
    """Counts as observed, which the tests use. `shares` scale each event's for the estimate."""

    name: str
    observed: Counts
    table: RecaptureTable | None = None
    shares: tuple[float, float] = (1, 1)

    @property
    def counts(self) -> Counts:
        seen = self.observed
        return Counts(seen.n1 * self.shares[0], seen.n2 * self.shares[1], seen.m2)

    @cached_property
    def consistency(self) -> Consistency:
        return self.table.consistency() if self.table else Consistency(None, None, None)

    @property
    def called_for(self) -> str:
        if self.table and self.consistency.all_rejected:
            return DARROCH if self.table.moved else STRATIFIED
        return POOLED

    def scaled_table(self) -> RecaptureTable:
        table = self.table
        if table is None or max(len(table.rows), len(table.columns)) < 2:
            raise NotEstimableError(
                "This estimator needs strata, and these fish are from one area or none; "
                "use the pooled estimate, or set strata by length, area or period."
            )
        first, second = self.shares
        return replace(table, marked=table.marked * first, examined=table.examined * second)


@dataclass
class Fit:
    """`parts` are summed, by name. Where there are none, `failure` says why."""

    stratum: Stratum
    estimator: str
    parts: dict[str, Petersen | Darroch] = field(default_factory=dict)
    failure: str = ""

    @property
    def estimate(self) -> Estimate | None:
        return sum_of(self.parts.values()) if self.parts else None

    @property
    def darroch(self) -> Darroch | None:
        return next((part for part in self.parts.values() if isinstance(part, Darroch)), None)


def shares_for(unsexed: str, share: float) -> tuple[float, float]:
    return share if unsexed == "first" else 1, share if unsexed == "second" else 1


def fit(stratum: Stratum, wanted: str, formula: Formula) -> Fit:
    result = Fit(stratum, stratum.called_for if wanted == AUTO else wanted)
    try:
        # Whatever rules out a pooled estimate rules out the others, and is the plainer reason.
        pooled = formula(stratum.counts)
        if result.estimator == STRATIFIED:
            result.parts = _by_place(stratum.scaled_table(), formula)
        else:
            is_pooled = result.estimator == POOLED
            result.parts = {"": pooled if is_pooled else darroch(stratum.scaled_table())}
    except NotEstimableError as error:
        result.failure = str(error)
    return result


def _by_place(table: RecaptureTable, formula: Formula) -> dict[str, Petersen | Darroch]:
    if lone := sorted(set(table.rows) ^ set(table.columns)):
        raise NotEstimableError(
            f"Only one event has fish in {listed(lone)}, so the strata cannot be estimated one by "
            "one; group them, or use another estimator."
        )
    marked = dict(zip(table.rows, table.marked.tolist(), strict=True))
    columns = zip(table.columns, table.examined.tolist(), table.found_marked.tolist(), strict=True)
    counts = {name: Counts(marked[name], n2, m2) for name, n2, m2 in columns}
    if barren := [name for name, each in counts.items() if not each.m2]:
        raise NotEstimableError(
            f"There were no recaptures in {listed(barren)}, so the strata cannot be estimated one "
            "by one; group them."
        )
    return {name: formula(each) for name, each in counts.items()}


def total_of(fits: Sequence[Fit]) -> Estimate | None:
    estimates = [each.estimate for each in fits if each.estimate]
    return sum_of(estimates) if len(estimates) == len(fits) else None


def total_counts(strata: Sequence[Stratum]) -> Counts:
    every = [stratum.counts for stratum in strata]
    return Counts(sum(c.n1 for c in every), sum(c.n2 for c in every), sum(c.m2 for c in every))


def estimator_of(fits: Sequence[Fit]) -> str:
    used = {each.estimator for each in fits}
    if DARROCH in used:
        return DARROCH
    return STRATIFIED if len(fits) > 1 or STRATIFIED in used else POOLED

"""Darroch's (1961) partly stratified abundance, for fish that move but do not mix fully."""

import contextlib
import math
from dataclasses import dataclass

import numpy as np

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.estimate import Estimate
from fieldapp.estimators.recapture_table import RecaptureTable
from fieldapp.estimators.significance import Floats
from fieldapp.wording import listed

MOMENTS, LIKELIHOOD = "moments", "maximum likelihood"

_NEAR_SINGULAR = 30  # condition number of the recapture matrix, with its rows as shares
_MOST_CELLS = 900
_MOST_ROWS_TO_PROPOSE = 8
_NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class Darroch(Estimate):
    """`table` is the one fitted. `unmarked_per_mark` is β, for each of its marking strata."""

    table: RecaptureTable
    method: str
    unmarked_per_mark: Floats
    condition: float
    has_impossible_capture: bool

    @property
    def on_boundary(self) -> list[str]:
        """Marking strata that the fit leaves with no unmarked fish at all."""
        ratios = zip(self.table.rows, self.unmarked_per_mark, strict=True)
        return [name for name, ratio in ratios if ratio < _NEGLIGIBLE]

    @property
    def near_singular(self) -> bool:
        return self.condition > _NEAR_SINGULAR

    @property
    def is_sound(self) -> bool:
        return not (self.on_boundary or self.near_singular or self.has_impossible_capture)


def darroch(table: RecaptureTable) -> Darroch:
    """Shares out tag loss, and pools rows until they are no more than the columns."""
    table = table.renamed(table.rows, table.columns)
    if min(len(table.rows), len(table.columns)) < 2:
        raise NotEstimableError(
            "A Darroch estimate needs at least two areas or periods in each event; "
            "use the pooled estimate."
        )
    if table.recaptures.size > _MOST_CELLS:
        raise NotEstimableError("There are too many strata for a Darroch fit; group them.")
    while len(table.rows) > len(table.columns):
        table = table.with_one_row_fewer()
    if lost := table.never_recaptured:
        raise NotEstimableError(
            f"No fish marked in {listed(lost, 'or')} was recaptured, so the recapture matrix is "
            "singular and Darroch's equations have no solution."
        )
    table = table.with_tag_loss_shared_out()
    m, a = table.recaptures, table.marked
    u = table.examined - m.sum(axis=0)
    if u.min() < -_NEGLIGIBLE or (a - m.sum(axis=1)).min() < -_NEGLIGIBLE:
        raise NotEstimableError("A stratum has more recaptures than fish marked or examined.")
    u = np.maximum(u, 0)
    spread = np.linalg.svd(m / m.sum(axis=1, keepdims=True), compute_uv=False)
    if spread[-1] < 1e-9:
        raise NotEstimableError(
            "The recapture matrix is singular: the recaptures cannot tell the marking strata "
            "apart, so Darroch's equations have no single solution."
        )
    condition, impossible = float(spread[0] / spread[-1]), False
    if len(a) == len(u):
        r, beta = np.linalg.solve(m, a).astype(float), np.linalg.solve(m.T, u).astype(float)
        impossible = bool(r.min() < 1 - _NEGLIGIBLE)
        if not impossible and beta.min() >= -_NEGLIGIBLE:
            se = _moment_se(m, a, u, r)
            return Darroch(float(table.examined @ r), se, table, MOMENTS, beta, condition, False)
    t, beta = _likeliest(m, u)
    se = _likelihood_se(m, u, a, t, beta)
    return Darroch(float(a @ (1 + beta)), se, table, LIKELIHOOD, beta, condition, impossible)


def sound_pooling(table: RecaptureTable) -> Darroch | None:
    """The first sound fit that pooling marking strata leads to; None if it takes pooling all."""
    while len(table.rows) > 2 and table.recaptures.size <= _MOST_CELLS:
        table = table.with_one_row_fewer()
        if len(table.rows) <= min(_MOST_ROWS_TO_PROPOSE, len(table.columns)):
            with contextlib.suppress(NotEstimableError):
                if (fit := darroch(table)).is_sound:
                    return fit
    return None


def _moment_se(m: Floats, a: Floats, u: Floats, r: Floats) -> float:
    theta = m * r / a[:, None]
    weights = np.linalg.solve(theta.T, u * r)
    variance = float(weights**2 @ ((theta @ r - 1) / a) + u @ (r * (r - 1)))
    return math.sqrt(max(variance, 0))


def _likeliest(m: Floats, u: Floats) -> tuple[Floats, Floats]:
    """The t and β ≥ 0 that best fit m_ij ~ Poisson(t_ij) and u_j ~ Poisson(Σ β_i t_ij)."""
    from scipy.optimize import minimize

    # The search is over each cell's whole catch, t(1 + β), and each row's marked share,
    # 1/(1 + β), in units of about one standard error: these hardly depend on each other.
    rows, caught, found = len(m), m.sum(axis=0) + u, m.sum(axis=1)
    pooled = m.sum() / caught.sum()
    start = np.r_[np.full(rows, pooled), (caught * (m + 0.1) / (m + 0.1).sum(axis=0)).ravel()]
    unit = start / np.sqrt(np.r_[found, (m + 0.1).ravel()])

    def misfit(x: Floats) -> tuple[float, Floats]:
        share, catch = x[:rows] * unit[:rows], (x[rows:] * unit[rows:]).reshape(m.shape) + 1e-12
        unmarked = (1 - share) @ catch + 1e-12
        fit = found @ np.log(share) + (m * np.log(catch)).sum() + u @ np.log(unmarked) - catch.sum()
        by_share = found / share - catch @ (u / unmarked)
        by_catch = m / catch - 1 + np.outer(1 - share, u / unmarked)
        return -fit, -np.r_[by_share, by_catch.ravel()] * unit

    lowest = np.r_[np.full(rows, pooled * 1e-4), m.ravel() / 2] / unit
    highest = np.r_[np.ones(rows), np.tile(2 * caught, rows)] / unit
    best = minimize(
        misfit,
        start / unit,
        jac=True,
        method="L-BFGS-B",
        bounds=np.column_stack([lowest, highest]),
        options={"ftol": 1e-15, "gtol": 1e-7, "maxiter": 5000, "maxcor": 20},
    )
    if best.nit >= 5000:
        raise NotEstimableError("The Darroch fit did not settle; pool some strata.")
    share, catch = np.split(best.x * unit, [rows])
    return catch.reshape(m.shape) * share[:, None], np.maximum(1 / share - 1, 0)


def _likelihood_se(m: Floats, u: Floats, a: Floats, t: Floats, beta: Floats) -> float:
    """From the observed information, holding fixed what lies on the boundary."""
    rows, columns = np.nonzero(t > _NEGLIGIBLE)
    cells, unmarked = np.arange(len(rows)), beta @ t + 1e-12
    slopes = np.hstack([np.eye(len(u))[:, columns] * beta[rows], t.T])
    information = slopes.T * (u / unmarked**2) @ slopes
    information[cells, cells] += m[rows, columns] / t[rows, columns] ** 2
    information[cells, len(cells) + rows] += 1 - (u / unmarked)[columns]
    information[len(cells) + rows, cells] += 1 - (u / unmarked)[columns]
    free = np.r_[np.ones(len(cells), dtype=bool), beta >= _NEGLIGIBLE]
    scale = np.sqrt(np.diag(information)[free]) + 1e-12
    scaled = information[free][:, free] / np.outer(scale, scale)
    if np.linalg.eigvalsh(scaled)[0] < 1e-10:
        raise NotEstimableError("The Darroch fit is singular: many abundances fit equally well.")
    weights = np.r_[np.zeros(len(cells)), a][free] / scale
    # The Poisson model takes the numbers marked as random; the last term takes that back.
    variance = weights @ np.linalg.solve(scaled, weights) - a @ (beta * (1 + beta))
    return math.sqrt(max(variance, 0))

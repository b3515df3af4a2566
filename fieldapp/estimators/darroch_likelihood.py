"""Darroch's model by maximum likelihood: m_ij ~ Poisson(t_ij), u_j ~ Poisson(Σ β_i t_ij), β ≥ 0."""

import math

import numpy as np
from scipy import special

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.significance import Floats

NEGLIGIBLE = 1e-6

_RANDOM_STARTS, _SCOUTING_STEPS = 24, 250


def deviance(m: Floats, u: Floats, t: Floats, beta: Floats) -> float:
    return 2 * float(special.kl_div(m, t).sum() + special.kl_div(u, beta @ t + 1e-12).sum())


def likeliest(m: Floats, u: Floats) -> tuple[Floats, Floats]:
    """The best t and β. A table that fits badly has several peaks, so many starts scout first."""
    rows, rng = len(m), np.random.default_rng(0)
    leanings = np.vstack(
        [np.ones(rows), np.eye(rows) + 0.01, rng.gamma(0.7, 1, (_RANDOM_STARTS, rows))]
    )
    beta = (leanings * (u.sum() + 1) / (leanings @ m.sum(axis=1))[:, None])[:, :, None]
    t = np.tile(m + 0.5, (len(beta), 1, 1))
    for _ in range(_SCOUTING_STEPS):
        # One EM step: share each column's unmarked fish among the rows, then refit.
        unmarked = u * beta * t / ((beta * t).sum(axis=1, keepdims=True) + 1e-12)
        t = (m + unmarked) / (1 + beta)
        beta = unmarked.sum(axis=2, keepdims=True) / t.sum(axis=2, keepdims=True)
    best = min(zip(t, beta[:, :, 0], strict=True), key=lambda fit: deviance(m, u, *fit))
    return _climb(m, u, *best)


def _climb(m: Floats, u: Floats, t: Floats, beta: Floats) -> tuple[Floats, Floats]:
    from scipy.optimize import minimize

    # The search is over each cell's whole catch, t(1 + β), and each row's marked share,
    # 1/(1 + β), in units of about one standard error: these hardly depend on each other.
    rows, caught, found = len(m), m.sum(axis=0) + u, m.sum(axis=1)
    pooled = m.sum() / caught.sum()
    typical = np.r_[np.full(rows, pooled), (caught * (m + 0.1) / (m + 0.1).sum(axis=0)).ravel()]
    start = np.r_[1 / (1 + beta), (t * (1 + beta[:, None])).ravel()]
    unit = typical / np.sqrt(np.r_[found, (m + 0.1).ravel()])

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
        np.clip(start / unit, lowest, highest),
        jac=True,
        method="L-BFGS-B",
        bounds=np.column_stack([lowest, highest]),
        options={"ftol": 1e-15, "gtol": 1e-7, "maxiter": 5000, "maxcor": 20},
    )
    if best.nit >= 5000:
        raise NotEstimableError("The Darroch fit did not settle; pool some strata.")
    share, catch = np.split(best.x * unit, [rows])
    return catch.reshape(m.shape) * share[:, None], np.maximum(1 / share - 1, 0)


def likelihood_se(m: Floats, u: Floats, a: Floats, t: Floats, beta: Floats) -> float:
    """From the observed information, holding fixed what lies on the boundary."""
    rows, columns = np.nonzero(t > NEGLIGIBLE)
    cells, unmarked = np.arange(len(rows)), beta @ t + 1e-12
    slopes = np.hstack([np.eye(len(u))[:, columns] * beta[rows], t.T])
    information = slopes.T * (u / unmarked**2) @ slopes
    information[cells, cells] += m[rows, columns] / t[rows, columns] ** 2
    information[cells, len(cells) + rows] += 1 - (u / unmarked)[columns]
    information[len(cells) + rows, cells] += 1 - (u / unmarked)[columns]
    free = np.r_[np.ones(len(cells), dtype=bool), beta >= NEGLIGIBLE]
    scale = np.sqrt(np.diag(information)[free]) + 1e-12
    scaled = information[free][:, free] / np.outer(scale, scale)
    if np.linalg.eigvalsh(scaled)[0] < 1e-10:
        raise NotEstimableError("The Darroch fit is singular: many abundances fit equally well.")
    weights = np.r_[np.zeros(len(cells)), a][free] / scale
    # The Poisson model takes the numbers marked as random; the last term takes that back.
    variance = weights @ np.linalg.solve(scaled, weights) - a @ (beta * (1 + beta))
    return math.sqrt(max(variance, 0))

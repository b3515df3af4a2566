import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import hypergeom

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.estimate import Estimate, goodman_product
from fieldapp.estimators.petersen import Counts, bailey, chapman, fewest_fish


@pytest.mark.parametrize(
    ("counts", "abundance", "se"),
    [((245, 203, 12), 3859.31, 971.56), ((299, 239, 22), 3129.43, 583.85)],
)
def test_crosswind_burbot_of_schwanke_2009(counts, abundance, se):
    estimate = chapman(Counts(*counts))
    assert (estimate.value, estimate.se) == approx((abundance, se), abs=0.005)


def test_bailey():
    estimate = bailey(Counts(100, 49, 9))
    assert (estimate.value, estimate.variance) == approx((500, 100**2 * 50 * 40 / 1100))


def test_goodman_takes_off_the_product_of_variances():
    product = goodman_product(Estimate(10, 2), Estimate(5, 1))
    assert (product.value, product.variance) == approx((50, 100 + 100 - 4))


@pytest.mark.parametrize("counts", [(0, 5, 0), (5, 0, 0), (50, 50, 0), (3, 50, 4)])
def test_impossible_counts_are_explained(counts):
    with pytest.raises(NotEstimableError):
        chapman(Counts(*counts))


@given(st.integers(1, 400), st.integers(1, 400), st.floats(0, 1), st.sampled_from([0.8, 0.97]))
def test_exact_limits_are_the_last_that_scipy_keeps(n1, n2, share, level):
    m2, tail = max(1, round(share * min(n1, n2))), (1 - level) / 2
    low, high = chapman(Counts(n1, n2, m2)).exact_interval(level)
    assert hypergeom.sf(m2 - 1, high, n1, n2) >= tail - 1e-9
    assert hypergeom.sf(m2 - 1, high + 1, n1, n2) <= tail + 1e-9
    assert hypergeom.cdf(m2, low, n1, n2) >= tail - 1e-9
    assert low == n1 + n2 - m2 or hypergeom.cdf(m2, low - 1, n1, n2) <= tail + 1e-9


def test_no_recaptures_still_bound_abundance_from_below():
    least = fewest_fish(Counts(50, 60, 0))
    assert hypergeom.pmf(0, least - 1, 50, 60) <= 0.025 < hypergeom.pmf(0, least, 50, 60)


@pytest.mark.parametrize(
    ("size", "n1", "n2", "normal"), [(1000, 70, 70, 0.79), (3860, 245, 203, 0.91)]
)
def test_the_exact_interval_covers_where_the_normal_one_does_not(size, n1, n2, normal):
    recaptures = np.arange(1, 45)
    chances = hypergeom.pmf(recaptures, size, n1, n2)
    estimates = [chapman(Counts(n1, n2, m2)) for m2 in recaptures.tolist()]

    def coverage(intervals):
        return chances[[low <= size <= high for low, high in intervals]].sum()

    assert coverage(e.interval() for e in estimates) == approx(normal, abs=0.012)
    assert coverage(e.exact_interval() for e in estimates) >= 0.94

import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.darroch import LIKELIHOOD, MOMENTS, darroch, sound_pooling
from fieldapp.estimators.darroch_likelihood import likeliest, likelihood_se
from tests import recapture_tables as published
from tests.recapture_tables import table


@pytest.mark.parametrize(
    ("recaptures", "statistics", "any_kept"),
    [
        (published.F02_F03, (292.352, 25.354, 3.818), True),
        (published.F03_F04, (331.400, 11.906, 24.797), False),
        (published.F03_S04, (6.241, 2.460, 1.894), True),
        (published.F02_S03, (9.205, 0.759, 1.955), True),
    ],
)
def test_consistency_in_wuttig_2010(recaptures, statistics, any_kept):
    found = recaptures.consistency()
    assert [test.statistic for test in found.tests] == approx(statistics, abs=0.001)
    assert (found.any_kept, found.all_rejected) == (any_kept, not any_kept)


def test_consistency_in_schwanke_2009_counts_the_lost_tag_in_the_first_event_test():
    _, first, second = published.CROSSWIND_2007.consistency().tests
    assert (first.statistic, first.df, first.p) == approx((2.195, 2, 0.334), abs=0.0006)
    assert (second.statistic, second.df, second.p) == approx((0.509, 2, 0.775), abs=0.0006)


def test_paxson_fall_2003_of_wuttig_2010():
    fit = darroch(published.F03_F04)
    assert (fit.value, fit.se) == approx((1906.29, 161.18), abs=0.005)
    assert fit.method == MOMENTS and fit.is_sound


def test_likelihood_agrees_with_moments_off_the_boundary():
    paxson = published.F03_F04
    m, a, u = paxson.recaptures, paxson.marked, paxson.examined - paxson.found_marked
    t, beta = likeliest(m, u)
    se = likelihood_se(m, u, a, t, beta)
    assert (a @ (1 + beta), se) == approx((1906.29, 161.18), abs=0.01)


def test_harrison_2011_matches_spas():
    fit = darroch(published.HARRISON.renamed("aabcdd", "abcdee"))
    assert (fit.value, fit.se) == approx((73_440, 10_424), rel=0.0002)
    assert (fit.method, fit.on_boundary) == (LIKELIHOOD, ["b"])


def test_the_highest_of_several_peaks_is_found():
    # From the pooled estimate, the search climbs to a lower peak with β = (8.4, 12.1, 2.3).
    recaptures = [[4, 4, 17], [3, 0, 4], [6, 1, 22]]
    fit = darroch(table("A B C", recaptures, [100, 100, 100], [165, 92, 86]))
    assert fit.unmarked_per_mark == approx([0, 282 / 7, 0], abs=0.001)


def test_a_table_that_the_model_cannot_explain_is_flagged():
    recaptures, marked = [[30, 5, 20], [5, 30, 20]], [200, 200]
    assert darroch(table("A B C", recaptures, marked, [175, 175, 200])).is_sound
    assert darroch(table("A B C", recaptures, marked, [175, 175, 60])).fits_badly


def test_a_negative_capture_probability_is_not_reported_by_moments():
    fit = darroch(published.F03_S04)
    assert fit.method == LIKELIHOOD and fit.has_impossible_capture and fit.near_singular
    assert fit.unmarked_per_mark.min() >= 0


@pytest.mark.parametrize(
    "singular", [published.F02_S03, table("A B", [[4, 8], [2, 4]], [90, 70], [60, 80])]
)
def test_a_singular_matrix_explains_itself(singular):
    with pytest.raises(NotEstimableError, match="singular"):
        darroch(singular)


def test_a_pooling_is_proposed_that_fits():
    assert sound_pooling(published.F02_S03).table.rows == ("NW+SW", "NE", "SE")


def test_spare_rows_are_pooled_with_their_likes():
    fit = darroch(table("A B C", [[20, 2], [3, 30], [10, 1]], [100, 90, 50], [200, 100]))
    by_hand = darroch(table("A B", [[30, 3], [3, 30]], [150, 90], [200, 100]))
    assert (fit.table.rows, fit.value) == (("A+C", "B"), approx(by_hand.value))


def test_lost_tags_take_the_origins_of_their_column():
    lost = darroch(table("A B", [[20, 2], [10, 30]], [150, 190], [200, 300], tag_loss=[3, 0]))
    known = darroch(table("A B", [[22, 2], [11, 30]], [150, 190], [200, 300]))
    assert lost.value == approx(known.value)


@given(st.integers(2, 4), st.integers(2, 4), st.data())
def test_any_table_fits_or_is_explained(rows, columns, data):
    def counts(size, most):
        return data.draw(st.lists(st.integers(0, most), min_size=size, max_size=size))

    m = [counts(columns, 9) for _ in range(rows)]
    marked = [sum(row) + more + 1 for row, more in zip(m, counts(rows, 200), strict=True)]
    examined = [sum(c) + more for *c, more in zip(*m, counts(columns, 200), strict=True)]
    with contextlib.suppress(NotEstimableError):
        fit = darroch(table("A B C D", m, marked, examined))
        assert fit.value >= sum(marked) - 1e-6 and math.isfinite(fit.value + fit.se)

"""Published figures are from Skaugstad (2016), Tables 2 and 3."""

import numpy as np
import pytest

from fieldapp.errors import NotEstimableError
from fieldapp.estimators.length_standard import (
    Cohort,
    Interval,
    compare_with_standard,
    length_standard,
    resampled_means,
)
from fieldapp.estimators.stocked_growth import Growth, fit_growth


def test_regional_lengths_at_ages_0_to_5():
    assert Growth(430).length(range(6)).round(1).tolist() == [
        64.6, 175.8, 282.0, 352.4, 391.4, 411.3,
    ]  # fmt: skip


def test_regional_weights_are_within_1_percent_of_the_printed_ones():
    growth = Growth(430)
    grams = [growth.grams(length) for length in growth.length(range(1, 6))]
    assert grams == pytest.approx([46, 212, 438, 617, 725], rel=0.01)


@pytest.mark.parametrize(("age", "share"), [(1, 0.15), (3, 0.30)])
def test_by_15_may_a_fish_has_made_the_winters_share_of_its_gain(age, share):
    growth = Growth(430)
    before, spring, after = (
        growth.grams(growth.length(*at)) for at in [(age - 1,), (age, 0), (age,)]
    )
    assert (spring - before) / (after - before) == pytest.approx(share)


def test_the_interval_is_open_below_and_closed_above():
    assert [mm in Interval(200, 350) for mm in (200, 200.1, 350, 350.1)] == [
        False,
        True,
        True,
        False,
    ]


def test_an_interval_that_the_model_leaves_empty_has_no_standard():
    with pytest.raises(NotEstimableError, match="expects no fish over 350"):
        length_standard([Cohort(1, 100, 150, 17)], Interval(350))


@pytest.mark.parametrize("size", [50, 5000])
def test_both_ways_of_resampling_give_the_standard_error_of_a_mean(size):
    lengths = np.random.default_rng(1).normal(280, 20, size).round()
    means = resampled_means(lengths, 4000, seed=1)
    assert means.mean() == pytest.approx(lengths.mean(), abs=0.2)
    assert means.std() == pytest.approx(lengths.std() / size**0.5, rel=0.05)
    assert (means == resampled_means(lengths[::-1], 4000, seed=1)).all()


def test_p_counts_resamples_at_or_above_the_standard_plus_one():
    assert compare_with_standard([250, 260], 300, 10_000, 1).p_value == 1 / 10_001
    assert compare_with_standard([300, 300], 300, 10_000, 1).p_value == 1
    assert compare_with_standard([290, 300], 300, 10_000, 1).p_value == pytest.approx(
        0.25, abs=0.02
    )


@pytest.mark.parametrize(
    ("standard", "mean", "percent", "met"),
    [
        (318, 258, -18.9, False),
        (269, 255, -5.2, False),
        (319, 306, -4.1, True),
        (250, 258, 3.2, True),
    ],
    ids=["Peanut", "West Iksgiza", "Four Mile", "Quartz"],
)
def test_the_five_percent_rule_on_the_published_means(standard, mean, percent, met):
    test = compare_with_standard([mean - 20, mean + 20] * 40, standard, 1000, 1)
    assert (round(test.percent_difference, 1), test.is_met()) == (percent, met)


def test_a_shortfall_that_could_be_chance_meets_the_standard():
    test = compare_with_standard([210, 220, 340, 350], 300, 1000, 1)
    assert test.percent_difference < -5
    assert test.is_met()


def test_the_fit_recovers_a_curve_from_fish_caught_in_midsummer():
    truth = Growth(510, 0.6, 0.3)
    fish = [(a, d, float(truth.length(a, d))) for a in range(1, 6) for d in (30, 90)]
    fitted = fit_growth(fish, Growth(430)).growth
    assert (fitted.y_infinity, fitted.kappa, fitted.t0) == pytest.approx((510, 0.6, 0.3), rel=1e-4)


def test_the_fit_and_its_errors_agree_with_r_nls():
    lengths = [170, 185, 270, 290, 284, 345, 362, 380, 401, 415]
    ages = [1, 1, 2, 2, 2, 3, 3, 4, 4, 5]
    fit = fit_growth([(a, 153, mm) for a, mm in zip(ages, lengths, strict=True)], Growth(430))
    found = (fit.growth.y_infinity, fit.growth.kappa, fit.growth.t0, *fit.standard_errors)
    assert found == pytest.approx((434.09, 0.72639, 0.40651, 14.133, 0.08391, 0.22676), rel=1e-3)


@pytest.mark.parametrize(
    "lengths", [(300, 300, 300, 300), (400, 300, 200, 100), (50, 100, 200, 400)]
)
def test_lengths_that_do_not_rise_and_level_off_have_no_curve(lengths):
    with pytest.raises(NotEstimableError, match="No Gompertz curve"):
        fit_growth([(age, 153, mm) for age, mm in enumerate(lengths, 1)], Growth(430))

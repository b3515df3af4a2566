import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldapp.errors import NotEstimableError
from fieldapp.estimators import fishing_mortality as fishery
from fieldapp.estimators import yield_models as models
from fieldapp.estimators.estimate import Estimate


def test_lake_area_yield_of_paxson_and_crosswind():
    assert models.lake_area_yield(1575) == pytest.approx(798.07, abs=0.005)
    assert models.lake_area_yield(3717) == pytest.approx(1480.94, abs=0.005)


def test_fish_have_the_delta_method_variance_of_albert_and_ocana_2023():
    fish = models.yield_in_fish(800, Estimate(2, 0.1))
    assert (fish.value, fish.variance) == pytest.approx((400, 800**2 * 0.1**2 / 2**4))


@pytest.mark.parametrize(
    ("volume", "area", "weight", "fish"), [(28.9, 1575, 1.8, 867), (209.9, 6519, 2.87, 2239)]
)
def test_paxson_1991_and_louise_1994_in_szarzi_and_bernard_1995_table_9(volume, area, weight, fish):
    kg = models.thermal_habitat_yield(volume)
    assert (round(kg / area, 2), round(kg / weight)) == (0.99, fish)


def test_paxson_1991_carrying_capacity_is_near_the_printed_51975():
    kg = models.thermal_habitat_yield(28.9)
    assert kg == pytest.approx(1559.8, abs=0.05)
    assert round(models.carrying_capacity(kg, 0.06)) == 51_995


@pytest.mark.parametrize(
    ("lake", "kg"),
    [((3716.55, 15.9, 36.6, -3.04), 3451.53), ((1569.92, 8.4, 29.7, -4.15), 1573.46)],
)
def test_lester_gives_the_agencys_figures_for_crosswind_and_paxson(lake, kg):
    assert models.lester_yield(*lake).yield_kg == pytest.approx(kg, abs=0.005)


def test_lester_yield_falls_with_asymptotic_weight_to_the_power_1_63():
    light, heavy = (models.lester_yield(3716.55, 15.9, 36.6, -3.04, kg).yield_kg for kg in (3, 6))
    assert light / heavy == pytest.approx(2**1.63)


def test_lester_is_continuous_where_the_thermocline_meets_the_bottom():
    thermocline = models.lester_yield(500, 3, 30, -4).thermocline_depth
    deeper, shallower = (models.lester_yield(500, 3, thermocline + m, -4) for m in (0.001, -2))
    assert shallower.hypolimnion_share == 0
    assert shallower.yield_kg == pytest.approx(deeper.yield_kg)


@given(st.floats(1, 1e7), st.floats(0.1, 500), st.floats(1, 30), st.floats(-25, 20))
def test_lester_is_positive_and_finite_for_any_lake(area, mean_depth, ratio, air):
    assert 0 < models.lester_yield(area, mean_depth, mean_depth * ratio, air).yield_kg < 1e15


@pytest.mark.parametrize("lake", [(0.3, 2, 5, 0), (100, 9, 5, 0), (100, 0, 5, 0), (100, 2, 5, 27)])
def test_lester_refuses_impossible_lakes(lake):
    with pytest.raises(NotEstimableError):
        models.lester_yield(*lake)


def test_the_heaviest_tenth_is_rounded_up_to_whole_fish():
    assert [models.heaviest_tenth(range(1, n + 1)) for n in (3, 20, 21)] == [3, 19.5, 20]


def test_fishing_mortality_at_tangle_lakes_in_2002():
    assert fishery.fishing_mortality(414, 2464) == 619


def test_a_catch_below_the_harvest_takes_nothing_off():
    assert fishery.fishing_mortality(100, 40) == fishery.fishing_mortality(100, None) == 100


def test_actual_yield_of_paxson_in_1993_in_szarzi_and_bernard_1995():
    assert round(fishery.actual_yield(778, 1.68, 1575), 1) == 0.8


def test_windows_are_calendar_years_and_a_gap_is_not_a_zero():
    deaths = {2010: 900, 2017: 300, 2021: 100}
    assert fishery.recent_mean(deaths, 2021, 5) == 200
    assert fishery.years_above(deaths, 2021, 100) == 1

import math

import pytest

from fieldapp.errors import NotEstimableError
from fieldapp.estimators import thermal_habitat as thermal

TABLE = [(0, 100), (10, 60), (20, 0)]


def readings(month, *profiles):
    return [(month, 5 * at, celsius) for each in profiles for at, celsius in enumerate(each)]


def habitat(*celsius, table=TABLE):
    month = thermal.steadiest_month(thermal.month_profiles(readings(7, celsius)))
    return thermal.thermal_habitat(month, table)


def test_depths_and_areas_are_interpolated_into_paynes_frustum():
    found = habitat(16, 14, 10, 6, 5)
    assert (found.top_depth, found.bottom_depth) == (7.5, 12.5)
    assert (found.top_area, found.bottom_area) == (70, 45)
    assert found.volume_hm3 == pytest.approx(5 * (70 + 45 + math.sqrt(70 * 45)) / 300)
    assert found.caveats == []


def test_the_month_with_the_least_summed_variance_is_taken():
    months = thermal.month_profiles(
        readings(6, (10, 6), (14, 8)) + readings(7, (16, 7), (17, 7)) + readings(8, (18, 7))
    )
    assert [month.summed_variance for month in months] == [10, 0.5, None]
    assert thermal.steadiest_month(months).celsius == [16.5, 7]


def test_a_steady_month_of_mixed_water_is_passed_over():
    months = thermal.month_profiles(readings(6, (4, 4), (4, 4)) + readings(7, (16, 7), (18, 6)))
    assert thermal.steadiest_month(months).month == 7


def test_a_lake_that_never_reaches_12_has_habitat_from_the_surface():
    found = habitat(11, 10, 6, 5, 4)
    assert (found.top_depth, found.bottom_depth, found.top_area) == (0, 7.5, 100)
    assert "never reaches 12" in found.caveats[0]


def test_a_lake_that_never_falls_to_8_has_habitat_to_the_bottom():
    found = habitat(16, 14, 10, 9, 9)
    assert (found.bottom_depth, found.bottom_area) == (20, 0)
    assert "never falls to 8" in found.caveats[0]


def test_a_chilled_surface_is_not_taken_for_the_thermocline():
    assert habitat(11, 14, 10, 6, 5).top_depth == 7.5


@pytest.mark.parametrize(
    ("celsius", "why"),
    [
        ((10.5, 10, 10, 10, 9.8), "never stratifies"),
        ((7.5, 6, 5, 4, 4), "never warms above 8"),
        ((19, 18, 15, 14, 13), "never falls to 12"),
        ((16, 14, 10), "profiles stop at 10 m"),
        ((16,), "two depths"),
    ],
)
def test_what_cannot_be_estimated_says_why(celsius, why):
    with pytest.raises(NotEstimableError, match=why):
        habitat(*celsius)


def test_the_table_is_closed_by_the_lakes_area_and_depth_and_never_extrapolated():
    assert thermal.basin([(10, 60)], 100, 20) == TABLE
    with pytest.raises(NotEstimableError, match=r"area at 12\.5 m"):
        habitat(16, 14, 10, 6, 5, table=TABLE[:2])


@pytest.mark.parametrize("contours", [[], [(0, 50), (5, 60)], [(5, 50), (5, 40)]])
def test_an_impossible_depth_area_table_is_refused(contours):
    with pytest.raises(NotEstimableError, match="depth-area table"):
        thermal.basin(contours, None, None)

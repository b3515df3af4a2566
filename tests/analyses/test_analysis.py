from dataclasses import replace

import pytest

from fieldapp.errors import InputError
from fieldapp.records.design import setting
from fieldapp.reports.report import SIMULATED_WARNING
from tests.analyses.counting import ANALYSIS
from tests.factories import Camp


def test_the_options_that_were_set_are_noted_in_the_method():
    report = ANALYSIS.run(Camp().study(), {"first": " 1", "times": "3", "way": ""})
    assert report.method == ["Options set for this run. First event: 1; Times: 3."]
    assert not report.simulated


def test_a_typed_table_is_not_repeated_in_the_method():
    assert ANALYSIS.calculate({"table": "1 2"}).method[0].endswith("Table: as given.")


def test_a_result_from_simulated_fish_says_so_first():
    camp = Camp()
    camp.add(setting("simulated", "yes"))
    report = ANALYSIS.run(camp.study(), {"first": "1"})
    assert report.simulated
    assert report.warnings == [SIMULATED_WARNING]


def test_the_wrong_command_points_to_the_right_one():
    with pytest.raises(InputError, match="use fieldapp analyze"):
        replace(ANALYSIS, calc_options=None).calculate({})
    with pytest.raises(InputError, match="use fieldapp calc"):
        replace(ANALYSIS, project_options=None).run(Camp().study(), {})

import pytest

from fieldapp.analyses.catalogue import load_analysis
from fieldapp.checks.run import all_findings
from fieldapp.demo.lake_data import stocked_lake_records
from fieldapp.demo.study import demo_records
from fieldapp.records.study import Study
from fieldapp.reports.plotting import draw_figure


@pytest.fixture(scope="module")
def demo():
    return Study.from_records(demo_records())


def test_the_stocked_pond_raises_no_findings():
    study = Study.from_records(stocked_lake_records(2023))
    assert len(study.captures) == 296
    assert all_findings(study) == []


@pytest.mark.parametrize("name", ["yield", "temperature", "stocked"])
def test_the_demo_shows_each_analysis_in_full_with_no_option_set(demo, name):
    report = load_analysis(name).run(demo, {})
    assert [key for key, value in report.as_json()["values"].items() if value is None] == []
    assert all(draw_figure(figure).axes[0].lines for figure in report.figures[:2])

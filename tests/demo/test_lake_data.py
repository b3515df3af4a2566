from fieldapp.checks.run import all_findings
from fieldapp.demo.lake_data import stocked_lake_records
from fieldapp.records.study import Study


def test_the_stocked_pond_raises_no_findings():
    study = Study.from_records(stocked_lake_records(2023))
    assert len(study.captures) == 296
    assert all_findings(study) == []

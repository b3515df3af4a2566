"""The commands that belong to no one feature, and the demo."""

import pytest
from pypdf import PdfReader

from fieldapp.demo.lake_trout import TRUE_ABUNDANCE
from fieldapp.demo.study import demo_records
from fieldapp.records.catch import Capture


def test_with_no_display_the_demo_writes_its_summary_and_says_so(cli, tmp_path):
    path = tmp_path / "new folder" / "demo.fieldapp"
    outcome = cli("demo", path)
    assert (outcome.status, "no display" in outcome.out) == (0, True)
    assert "simulated" in PdfReader(path.with_name("demo-summary.pdf")).pages[0].extract_text()
    values = cli("analyze", path, "two-event", "--first", 2023, "--second", 2024, "--json").json
    assert values["values"]["lower"] < TRUE_ABUNDANCE < values["values"]["upper"]
    assert cli("check", path).status == 1


def test_the_demo_is_seeded():
    def fish():
        return [(r.fork_length, r.floy) for r in demo_records() if isinstance(r, Capture)]

    assert fish() == fish()


def test_the_demo_never_takes_over_a_real_project(cli, project):
    before = project.path.read_bytes()
    outcome = cli("demo", project.path)
    assert (outcome.status, "is a real project" in outcome.err) == (2, True)
    assert project.path.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["analyse"], "neither a command nor a project"),
        ([], "no display"),
        (["gone.fieldapp"], "no project file"),
        (["check"], "PROJECT"),
        (["calc", "petersen"], 'no analysis "petersen"'),
        (["calc", "two-event", "--n1", "many"], '"many" is not a number'),
    ],
)
def test_bad_input_is_one_sentence_and_status_2(cli, arguments, words):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err

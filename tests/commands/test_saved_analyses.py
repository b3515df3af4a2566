import pytest
from pypdf import PdfReader

from fieldapp.analyses.saved import saved_analysis
from tests.analyses.counting import make_it_the_only_analysis
from tests.factories import Camp


@pytest.fixture
def path(project, monkeypatch):
    make_it_the_only_analysis(monkeypatch)
    camp = Camp()
    camp.catch(1)
    camp.add(saved_analysis("Spring count", "count", {"first": "1", "times": "2"}))
    camp.add(saved_analysis("Typed", "count", {"table": "a b c"}, from_figures=True))
    project.save("Fill", camp.records)
    return project.path


def test_a_saved_analysis_runs_by_name(cli, path):
    assert cli("analyze", path, "--saved", "spring COUNT", "--json").json["values"]["count"] == 2
    assert cli("analyze", path, "--saved=Typed", "--json").json["values"]["count"] == 3


def test_a_flag_replaces_a_saved_option_for_one_run(cli, path, tmp_path):
    out = tmp_path / "count.pdf"
    assert cli("analyze", path, "--saved", "Spring count", "--times", 7, "--out", out).status == 0
    assert "There are 7." in PdfReader(out).pages[0].extract_text()
    assert "There are 2." in cli("analyze", path, "--saved", "Spring count").out


def test_an_unknown_name_lists_those_saved(cli, path):
    outcome = cli("analyze", path, "--saved", "Autumn")
    assert outcome.status == 2
    assert outcome.err.endswith('"Autumn"; it has "Spring count" and "Typed".\n')


@pytest.mark.parametrize("before", [[], ["--json"], ["--out", "count.xlsx"]])
def test_output_flags_may_come_before_the_analysis(cli, path, before, monkeypatch):
    monkeypatch.chdir(path.parent)
    outcome = cli("analyze", *before, path, "count", "--first", "1", "--lake", "Round", "--json")
    assert outcome.json["values"]["count"] == 1


def test_help_lists_an_analysis_s_flags_with_their_defaults(cli, path, capsys):
    with pytest.raises(SystemExit):
        cli("analyze", path, "count", "--help")
    assert "Times. Multiplies the count. Default: 1." in capsys.readouterr().out

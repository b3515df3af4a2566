import pytest

from fieldapp import api
from tests.factories import Camp


@pytest.fixture
def path(project):
    camp = Camp()
    for tag in range(1, 21):
        camp.catch(floy_given=f"{tag:05d}", fork_length=400 + tag)
        camp.catch(2, floy_seen=str(tag) if tag % 2 else "", fork_length=400 + tag)
    project.save("Type", camp.records)
    return project.path


def test_analyze_returns_what_the_command_prints(cli, path):
    result = api.analyze(path, "two-event", first=1, second=2, lakes=["Round"], min_length=None)
    flags = ("--first", 1, "--second", 2, "--lakes", "Round", "--json")
    assert result == cli("analyze", path, "two-event", *flags).json
    assert result["values"]["abundance"] == pytest.approx(21 * 21 / 11 - 1)


def test_calc_gives_crosswind_2006_of_schwanke_2009():
    values = api.calc("two-event", n1=245, n2=203, m2=12)["values"]
    assert values["abundance"] == pytest.approx(3859.31, abs=0.005)


def test_captures_keep_tag_numbers_as_text(path):
    frame = api.captures(path)
    assert (len(frame), frame["Floy given"][0], frame["FL (mm)"].mean()) == (40, "00001", 410.5)


def test_bad_input_raises_the_public_error(path):
    with pytest.raises(api.InputError, match="no option colour"):
        api.analyze(path, "two-event", colour="red")

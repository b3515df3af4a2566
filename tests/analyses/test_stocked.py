"""Published figures are from Skaugstad (2016). Samples are simulated."""

import random
from dataclasses import replace

import pytest

from fieldapp.analyses.stocked import ANALYSIS
from fieldapp.errors import InputError
from fieldapp.records.lake_data import Stocking
from fieldapp.reports.plotting import draw_figure
from tests.factories import Camp


def calc(**options):
    return ANALYSIS.calculate(options)


def simulated(*cohorts, seed=1):
    """Each cohort is its age, number, mean and SD."""
    rng = random.Random(seed)
    return [(a, round(rng.gauss(mean, sd))) for a, n, mean, sd in cohorts for _ in range(n)]


def lengths(fish):
    return " ".join(str(length) for _, length in fish)


def aged(fish):
    return "Age,Length\n" + "\n".join(f"{age},{length}" for age, length in fish)


class Pond(Camp):
    def __init__(self):
        super().__init__("rainbow trout")
        self.records[0] = replace(self.lake, area_ha=10)

    def stock(self, *years, **fields):
        usual = {"lake_id": self.lake.id, "species_id": self.species.id, "number": 4000}
        for year in years:
            self.add(Stocking(**{**usual, "date": f"{year}-08-25", **fields}))

    def sample(self, *lengths, date="2007-08-14", **fields):
        for length in lengths:
            self.catch(fork_length=length, date=date, **fields)

    def run(self, **options):
        return ANALYSIS.run(self.study(), options)


@pytest.fixture
def pond():
    return Pond()


@pytest.mark.parametrize(
    ("approach", "date", "ages", "standard"),
    [
        pytest.param("regional", "2007-10-15", "", 277.88, id="yearly, printed 277"),
        pytest.param("regional", "2007-08-14", "1,3,5", 318.54, id="Peanut, printed 318"),
        pytest.param("regional", "2007-08-21", "1,3,5", 319.19, id="Four Mile, printed 319"),
        pytest.param("regional", "2006-09-22", "1,2", 269.65, id="West Iksgiza, printed 269"),
        pytest.param("special", "2006-05-31", "", 427.01, id="Dune, printed 427"),
        pytest.param("conservative", "2007-10-15", "", 409.96, id="printed 405 does not follow"),
        pytest.param("special", "2007-10-15", "", 438.04, id="printed 432 does not follow"),
    ],
)
def test_published_standards(cli, approach, date, ages, standard):
    outcome = cli(
        "calc", "stocked", "--approach", approach, "--date", date, "--ages", ages, "--json"
    )
    assert outcome.json["values"]["standard_mm"] == pytest.approx(standard, abs=0.005)


@pytest.mark.parametrize(("approach", "standard"), [("conservative", 404.6), ("special", 430.4)])
def test_leaving_out_age_5_comes_nearer_to_print(approach, standard):
    assert round(calc(approach=approach, ages="1,2,3,4").value("standard_mm"), 1) == standard


def test_every_parameter_of_an_approach_can_be_edited():
    edited = calc(
        y_infinity="530", survival=".05 .8 .8 .6 .4", interval_above="350", interval_up_to="9999"
    )
    assert edited.value("standard_mm") == pytest.approx(438.04, abs=0.005)


@pytest.mark.parametrize(
    "option",
    [
        {"kappa": "0.6"}, {"t0": "0.2"}, {"sd": "15 30 25 30 35 40"}, {"weight_b": "2"},
        {"winter_share": "0.6"}, {"first_winter_share": "0.9"}, {"numbers": "1 1 9 1 1"},
    ],
)  # fmt: skip
def test_other_parameters_move_the_standard(option):
    usual, edited = (calc(date="2024-08-01", **o).value("standard_mm") for o in ({}, option))
    assert abs(edited - usual) > 0.05


@pytest.mark.parametrize("date", ["2024-05-14", "2024-10-16"])
def test_a_date_outside_the_season_is_explained_and_the_sample_still_plotted(date):
    report = calc(date=date, lengths="250 260")
    assert (report.value("standard_mm"), report.value("met")) == (None, None)
    assert "outside the model's season" in report.warnings[0]
    assert draw_figure(report.figures[0]).axes[0].lines


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"lengths": "150 200 351"}, "No fish in the sample is in the interval"),
        ({"lengths": "150 350"}, "Only one fish"),
        ({"approach": "special", "ages": "1"}, "expects no fish over 350"),
        ({"ages": "0"}, "no fish of ages 1 to 5"),
    ],
)
def test_an_empty_interval_is_explained(options, words):
    report = calc(**options)
    assert words in report.headline
    assert report.headline in report.warnings
    assert report.value("met") is None
    draw_figure(report.figures[0])


@pytest.mark.parametrize(
    ("mean", "words"), [(290, "meets"), (268, "within the 5% allowed"), (250, "does not meet")]
)
def test_the_verdict_is_a_sentence(mean, words):
    report = calc(lengths=lengths(simulated((2, 100, mean, 15))))
    assert words in report.headline
    assert report.value("met") == (mean > 250)


@pytest.mark.parametrize("form", [lengths, aged])
def test_growth_like_west_iksgizas_fails_the_test_with_a_warning(form):
    fish = simulated((1, 150, 248, 20), (2, 50, 395, 25))
    sample = {"lengths" if form is lengths else "sample": form(fish)}
    report = calc(date="2006-09-22", ages="1,2", **sample)
    assert (report.value("met"), "misleading" in report.headline) == (False, True)
    assert "age-1 fish into the interval" in report.warnings[0]
    assert "age-2 fish out of the interval" in report.warnings[1]


@pytest.mark.parametrize("seed", range(5))
def test_slow_growth_like_peanuts_or_model_growth_raises_no_such_warning(seed):
    slow = simulated((1, 150, 142, 17), (3, 80, 258, 25), seed=seed)
    usual = simulated((1, 180, 176, 17), (2, 72, 282, 25), (3, 29, 352, 30), seed=seed)
    assert calc(date="2007-08-14", ages="1,3,5", lengths=lengths(slow)).warnings == []
    assert calc(lengths=lengths(usual)).warnings == []


def test_a_fitted_curve_is_shown_and_used_only_when_asked_for():
    sample = aged(simulated(*((a, 40, mm, 5) for a, mm in enumerate((217, 348, 434, 482, 507), 1))))
    shown, used = calc(sample=sample), calc(sample=sample, growth="fitted")
    assert shown.value("fitted_y_infinity") == pytest.approx(530, abs=4)
    assert shown.value("standard_mm") == pytest.approx(277.88, abs=0.005)
    expected = calc(y_infinity="530").value("standard_mm")
    assert used.value("standard_mm") == pytest.approx(expected, abs=2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ages": "1,1"}, "twice"),
        ({"ages": "1,3", "numbers": "500"}, "one number"),
        ({"survival": ".5 .5 .5 .5 .5 .5"}, "7 SDs"),
        ({"interval_above": "400"}, "No length is over 400"),
        ({"growth": "fitted", "lengths": "250 260"}, "aged fish"),
        ({"stockings": "Date,Number\n2020-08-01,500"}, "--date"),
        ({"sample": "Length\n0"}, "not between"),
    ],
)
def test_bad_figures_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        calc(**options)


def test_cohorts_come_from_the_stocking_history_and_the_date_from_the_sample(pond):
    pond.stock(1999, 2002, 2004, 2006, 2007, 2008)
    pond.sample(300, 320)
    assert pond.run().value("standard_mm") == pytest.approx(318.54, abs=0.005)


def test_the_lakes_approach_is_the_default(pond):
    pond.records[0] = replace(pond.records[0], stocking_approach="special")
    pond.sample(400, 420, date="2006-05-31")
    report = pond.run()
    assert report.value("standard_mm") == pytest.approx(427.01, abs=0.005)
    assert any("no stocking history" in warning for warning in report.warnings)
    assert pond.run(approach="regional").value("approach") == "regional"


def test_catchables_join_the_age_of_their_size_and_escape_fingerling_losses(pond):
    pond.stock(2006)
    pond.stock(2007, date="2007-06-01", stage="catchable", mean_length=230, number=600)
    pond.sample(250, 260)
    shares = {row["age"]: row["share"] for row in pond.run().tables["cohorts"].objects()}
    assert shares == pytest.approx({1: 200 / 800, 2: 600 / 800})


def test_more_than_500_fingerlings_a_hectare_of_all_species_is_flagged(pond):
    pond.stock(2005, 2006, number=5000)
    pond.sample(250, 260)
    assert not any("fingerlings/ha" in warning for warning in pond.run().warnings)
    pond.stock(2006, number=1000, species_id=None)
    assert "fingerlings/ha: 600 in 2006." in pond.run().warnings[-1]


def test_every_fish_is_accounted_for(pond):
    pond.stock(2005)
    pond.sample(250, date="2006-08-01")
    pond.sample(250, 150, None, event=2)
    pond.sample(260, event=2, floy_given="7")
    pond.sample(260, event=2, floy_seen="7")
    assert dict(pond.run().tables["accounting"].rows) == {
        "Used": 2,
        "Plotted only: outside the interval": 1,
        "Left out: in another event, or none": 1,
        "Left out: caught before in this event": 1,
        "Left out: no length": 1,
    }


def test_undated_fish_need_a_date(pond):
    pond.stock(2005)
    pond.sample(250, 260, date="")
    with pytest.raises(InputError, match="--date"):
        pond.run()
    assert pond.run(date="2007-08-14").value("fish_in_interval") == 2

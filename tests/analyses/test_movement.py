from pytest import approx

from fieldapp.analyses.movement import ANALYSIS
from fieldapp.records.design import Area
from fieldapp.reports.plotting import draw_figure
from tests.factories import Camp


def test_matrices_distances_and_growth():
    camp = Camp()
    north, south = (camp.add(Area(name=name, level="cluster")).id for name in ("North", "South"))
    beds = {
        name: {
            "area_id": camp.add(Area(name=name, level="bed", parent_id=parent)).id,
            "latitude": latitude,
            "longitude": -146,
        }
        for name, parent, latitude in [("2", north, 63.02), ("10", north, 63.01), ("3", south, 63)]
    }
    for tag, (start, end, growth) in enumerate(
        [("2", "2", 10), ("2", "10", 20), ("10", "3", 30)], 1
    ):
        camp.catch(floy_given=str(tag), **beds[start])
        camp.catch(2, floy_seen=str(tag), fork_length=400 + growth, **beds[end])
    camp.catch(2, floy_seen="1", date="2024-06-09", **beds["3"])
    report = ANALYSIS.run(camp.study(), {})
    assert report.tables["counts_by_bed"].rows == [("2", 1, 0, 1, 2), ("10", 0, 1, 0, 1)]
    assert report.tables["shares_by_cluster"].rows == [("North", approx(2 / 3), approx(1 / 3), 3)]
    assert [row[:3] for row in report.tables["fidelity"].rows] == [("bed", 3, 1), ("cluster", 3, 2)]
    assert report.value("median_km") == approx(1.112, abs=0.001)
    assert report.tables["growth"].objects()[0]["per_year"] == approx(20 * 365.25 / 366)
    [arrows] = draw_figure(report.figures[-1]).axes[0].collections
    assert [*arrows.U, *arrows.V] == approx([0, 0, -0.01, -0.01])
    assert ANALYSIS.run(camp.study(), {"within_events": "yes"}).value("recaptures") == 4


def test_tag_loss_by_kind_of_tag():
    camp = Camp()
    camp.plan(1, "RV")
    camp.plan(2, "RP")
    pits = [f"989.00104049700{number}" for number in range(6)]
    for number, pit in enumerate(pits):
        camp.catch(floy_given=f"1{number}", pit_given=pit, clips_given="RV")
    camp.catch(2, floy_seen="10", pit_seen=pits[0])
    camp.catch(2, floy_given="11", pit_given=pits[1])
    camp.catch(2, floy_given="99", pit_seen=pits[2])
    camp.catch(2, pit_seen=pits[3])
    camp.catch(2, floy_seen="14")
    camp.catch(2, clips_seen="RV")
    camp.catch(2, clips_seen="RP/RV")
    rows = ANALYSIS.run(camp.study(), {}).tables["tag_loss"].rows
    assert [row[:3] for row in rows] == [("Floy", 6, 3), ("PIT", 6, 2)]


def test_with_no_recaptures_the_catch_is_still_mapped():
    camp = Camp()
    camp.catch(latitude=63, longitude=-146)
    report = ANALYSIS.run(camp.study(), {})
    assert "no moves" in report.warnings[0] and report.value("mean_km") is None
    assert draw_figure(report.figures[0]).axes[0].lines

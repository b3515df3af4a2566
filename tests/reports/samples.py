"""A report with every kind of block, and text that a careless writer would run or mangle."""

from fieldapp.reports.report import Column, Figure, Report, Table

HOSTILE = [
    "=1+1",
    "+1-907",
    "-2 fins",
    "@SUM(A1)",
    "'quoted",
    "<b>bold</b> & <img src='x'>",
    "#N/A",
    "$5 and $6",
]


def _draw(axes):
    axes.plot([1, 2, 3], [2, 4, 3], label="$5 Lake $")
    axes.set(xlabel="Year", ylabel="Fish")
    axes.legend()


def sample_report():
    report = Report("Estimate for <i>Round</i>", "About 1,235 fish (χ² ≥ 3).", ["=Few recaptures"])
    report.add_value("abundance", "Abundance", 1234.5678, 0)
    report.add_value("se", "Standard error", None, 1)
    notes = Table(
        "notes",
        "Notes",
        [Column("note", "Note"), Column("change", "Change", 2)],
        [(note, -1.23456 - at) for at, note in enumerate(HOSTILE)],
        note="A <u>note</u>.",
    )
    report.add_section(
        "Catch: by [lake]", "First <p>words.", notes, Figure("trend", "Trend", _draw)
    )
    report.method.append("Chapman's estimator.")
    return report

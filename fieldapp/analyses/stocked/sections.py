"""The report's supporting parts: cohorts, growth, stocking density and who was counted."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from fieldapp.analyses.stocked.model import Model, is_fingerling
from fieldapp.analyses.stocked.options import Figures
from fieldapp.analyses.stocked.plots import draw_growth
from fieldapp.analyses.stocked.survey import Survey
from fieldapp.estimators.length_standard import Cohort
from fieldapp.estimators.stocked_growth import Growth, GrowthFit
from fieldapp.reports.report import Column, Figure, Report, Table
from fieldapp.wording import listed

_AGE = Column("age", "Age")
PARAMETERS = {"y_infinity": "Y∞ (mm)", "kappa": "κ", "t0": "t0"}


def cohorts_table(
    model: Model, cohorts: Sequence[Cohort], sampled: Sequence[Cohort], by_age: bool
) -> Table:
    seen = {cohort.age: (cohort.number, cohort.mean) for cohort in sampled if cohort.number >= 1}
    alive = sum(cohort.number for cohort in cohorts)
    rows = (
        (
            c.age, c.number / alive, c.mean, c.sd, c.share_inside(model.interval),
            *seen.get(c.age, (None, None)),
        )
        for c in cohorts
    )  # fmt: skip
    columns = (
        _AGE, Column("share", "Share of fish", 3), Column("mean_mm", "Model length (mm)", 1),
        Column("sd_mm", "SD", 0), Column("share_inside", "Share inside interval", 3),
        Column("sample_fish", "In sample", 0), Column("sample_mean_mm", "Sample length (mm)", 1),
    )  # fmt: skip
    note = "The sample was split into ages by its lengths alone." if seen and not by_age else ""
    return Table("cohorts", "Cohorts on the day", columns, rows, note)


def length_at_age_table(model: Model) -> Table:
    rows = (
        (age, length, model.growth.grams(length), model.sds[age], survival)
        for age, survival in enumerate((None, *model.survival))
        for length in [float(model.growth.length(age))]
    )
    columns = (
        _AGE, Column("length_mm", "Length (mm)", 1), Column("weight_g", "Weight (g)", 1),
        Column("sd_mm", "SD", 0), Column("survival", "Survival from the age before", 2),
    )  # fmt: skip
    note = ", ".join(f"{name} {getattr(model.growth, key):.4g}" for key, name in PARAMETERS.items())
    return Table("length_at_age", "The model on 15 October", columns, rows, f"{note}.")


def growth_blocks(
    aged: Sequence[tuple[int, int, float]], growth: Growth, fit: GrowthFit
) -> tuple[Figure, Table]:
    rows = (
        (name, getattr(growth, key), getattr(fit.growth, key), se)
        for (key, name), se in zip(PARAMETERS.items(), fit.standard_errors, strict=True)
    )
    columns = (
        Column("parameter", "Parameter"), Column("model", "Model", 3),
        Column("fitted", "Fitted", 3), Column("se", "SE", 3),
    )  # fmt: skip
    note = f"From {len(aged):,} aged fish; the SD about the curve is {fit.residual_sd:.1f} mm."
    draw = partial(draw_growth, aged, {"Model": growth, "Fitted": fit.growth})
    return (
        Figure("growth", "Length at age on the day of sampling", draw),
        Table("growth_fit", "Gompertz curve fitted to the sample", columns, rows, note),
    )


def add_stocking_density(report: Report, survey: Survey, model: Model, options: Figures) -> None:
    """Every species counts, since all eat from the same lake."""
    year = survey.date.year if survey.date else None
    fingerlings: Counter[int] = Counter()
    larger: Counter[int] = Counter()
    if options.numbers:
        ages = options.ages or model.ages
        fingerlings.update({age: round(n) for age, n in zip(ages, options.numbers, strict=True)})
    elif year:
        for stocking in survey.all_stockings:
            if 0 <= (ago := year - int(stocking.date[:4])) <= model.ages[-1]:
                (fingerlings if is_fingerling(stocking) else larger)[ago] += stocking.number or 0
    if not (years_ago := sorted({*fingerlings, *larger}, reverse=True)):
        return
    area = max(options.area_ha or survey.lake.area_ha or 0, 0)
    density = {ago: fingerlings[ago] / area for ago in years_ago} if area else {}
    if dense := [ago for ago in density if density[ago] > options.max_density]:
        named = (f"{density[a]:,.0f} {f'in {year - a}' if year else f'for age {a}'}" for a in dense)
        report.warnings.append(
            f"Stocking was above {options.max_density:g} fingerlings/ha: {listed(named)}. "
            "Crowding slows growth."
        )
    rows = (
        (year - ago if year else None, ago, fingerlings[ago], larger[ago], density.get(ago))
        for ago in years_ago
    )
    columns = (
        Column("year", "Year"), Column("years_before", "Years before"),
        Column("fingerlings", "Fingerlings", 0), Column("catchables", "Catchables", 0),
        Column("fingerlings_ha", "Fingerlings/ha", 0),
    )  # fmt: skip
    note = "" if area else "The density needs the lake's area (--area-ha)."
    report.add_section("Stocking", Table("stocking", "All species together", columns, rows, note))

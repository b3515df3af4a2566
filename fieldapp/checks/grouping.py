"""Shows a run of rows with one cause as one item."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from fieldapp.checks.finding import Checked, Finding
from fieldapp.records.catch import Capture, GearSet, Sheet
from fieldapp.records.study import Study
from fieldapp.wording import counted, listed, spoken_date


def sheet_name(sheet: Sheet) -> str:
    page = sheet.data_page or sheet.daily_page
    parts = [page and f"page {page}", sheet.date and spoken_date(sheet.date)]
    return ", ".join(filter(None, parts)) or "an undated sheet"


def locate(record: Checked, study: Study) -> str:
    """Where a person would look for this record on paper or in the imported file."""
    if isinstance(record, Sheet):
        return sheet_name(record)
    if record.source_line:
        return f"{record.source_file} line {record.source_line}"
    sheet = study.sheets.get(record.sheet_id)
    parts = [study.setup.name_of(record.lake_id), sheet_name(sheet) if sheet else ""]
    trap = study.traps.get(record.id if isinstance(record, GearSet) else record.set_id, "")
    parts.append(trap and f"trap {trap}")
    if isinstance(record, Capture):
        parts.append(record.fish_number and f"fish {record.fish_number}")
    return ", ".join(filter(None, parts))


def _runs(lines: Iterable[int]) -> list[str]:
    runs = []
    for _, run in groupby(enumerate(sorted(lines)), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (line for _, line in run)
        runs.append(f"{first}-{rest[-1]}" if rest else str(first))
    return runs


@dataclass(frozen=True)
class Group:
    findings: list[Finding]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    def where(self, study: Study) -> str:
        if len(self.findings) == 1:
            return locate(self.first.record, study)
        lines: defaultdict[str, set[int]] = defaultdict(set)
        typed = []
        for record in (finding.record for finding in self.findings):
            if isinstance(record, Capture | GearSet) and record.source_line:
                lines[record.source_file].add(record.source_line)
            else:
                sheet = record if isinstance(record, Sheet) else study.sheets.get(record.sheet_id)
                typed.append(sheet_name(sheet) if sheet else locate(record, study))
        places = [f"{file} lines {listed(_runs(numbers))}" for file, numbers in lines.items()]
        places += dict.fromkeys(typed)
        values = dict.fromkeys(finding.value for finding in self.findings)
        shown = f" ({listed(values, most=40)})" if len(values) > 1 else ""
        more = "; …" if len(places) > 4 else ""
        return f"{counted(len(self.findings), 'row')}{shown}: {'; '.join(places[:4])}{more}"


def grouped_by_cause(findings: Iterable[Finding]) -> list[Group]:
    groups = defaultdict(list)
    for finding in findings:
        groups[finding.rule, finding.severity, finding.cause or finding.key].append(finding)
    return [Group(members) for members in groups.values()]

import json
from collections import Counter
from pathlib import Path

from fieldapp.checks.finding import ERROR, INFO, WARNING
from fieldapp.checks.grouping import grouped_by_cause
from fieldapp.checks.run import open_findings
from fieldapp.commands.parser import Parser
from fieldapp.store.project import Project
from fieldapp.wording import counted


def run(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--json", action="store_true", help="print one object for each finding")
    args = parser.parse_args(arguments)
    with Project.open(args.project, read_only=True) as project:
        study = project.study()
    findings = open_findings(study)
    counts = Counter(finding.severity for finding in findings)
    if args.json:
        print(json.dumps([finding.as_json() for finding in findings], indent=2))
    else:
        for group in grouped_by_cause(findings):
            print(f"{group.first.severity} {group.first.rule}: {group.first.message}")
            print(f"    {group.where(study)}")
        print(
            f"{counted(counts[ERROR], 'error')}, {counted(counts[WARNING], 'warning')} "
            f"and {counted(counts[INFO], 'note')} are open."
        )
    return 1 if counts[ERROR] else 0

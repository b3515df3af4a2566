from pathlib import Path

from fieldapp.checks.merge_summary import preview, summarise
from fieldapp.commands.parser import Parser
from fieldapp.store.copies import private_copy
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.project import Project


def run(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="the file to merge into")
    parser.add_argument("others", type=Path, nargs="+", metavar="OTHER", help="only ever read")
    parser.add_argument("--dry-run", action="store_true", help="report, but change nothing")
    args = parser.parse_args(arguments)
    if args.dry_run:
        with private_copy(args.project) as copy:
            summary = preview(copy, args.project, args.others)
        ending = "This was a dry run: nothing was changed."
    else:
        with Project.open(args.project) as project:
            merged = merge_files(project, args.others)
            summary = summarise(project, merged)
        ending = f"The project as it was is kept in {merged.backup}" if merged.backup else ""
    print("\n".join(filter(None, [*summary.lines, ending])))
    return 0

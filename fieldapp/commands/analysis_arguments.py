"""What `analyze` and `calc` share: flags made from an analysis's options, and the output."""

import argparse
import json
from pathlib import Path

from fieldapp.analyses.catalogue import MODULES
from fieldapp.analyses.options import Kind, Option, options_of
from fieldapp.commands.parser import Parser
from fieldapp.reports.report import Report
from fieldapp.reports.text import report_text

_PLURAL = (Kind.TEXTS, Kind.NUMBERS, Kind.COUNTS, Kind.EVENTS, Kind.LAKES)
_PREFIX = "option_"


def named_analysis(parser: Parser, arguments: list[str], position: int) -> str:
    """The analysis is read first, since it decides which flags there are."""
    parser.add_argument("analysis", metavar="ANALYSIS", help=", ".join(MODULES))
    parser.add_argument("--json", action="store_true", help="print values and tables as JSON")
    parser.add_argument("--out", type=Path, metavar="FILE", help="also write a .pdf or .xlsx")
    words = [word for word in arguments if word != "--json"]
    if len(words) > position and not any(word.startswith("-") for word in words[: position + 1]):
        return words[position]
    return str(parser.parse_args(arguments).analysis)


def add_options(parser: Parser, options_type: type | None) -> None:
    for entry in options_of(options_type) if options_type else ():
        default = f" Default: {entry.default}." if entry.default not in (None, (), False) else ""
        help = f"{entry.label}. {entry.help}{default}".replace("%", "%%")
        dest = _PREFIX + entry.name
        if entry.kind is Kind.FLAG:
            parser.add_argument(
                entry.flag, dest=dest, action="append_const", const="yes", help=help
            )
        else:
            # `--lake` is how the other commands spell it.
            flags = [entry.flag, "--lake"] if entry.name == "lakes" else [entry.flag]
            metavar = "|".join(entry.choices) or entry.kind.name
            parser.add_argument(*flags, dest=dest, action="append", metavar=metavar, help=help)


def option_texts(args: argparse.Namespace, options_type: type | None) -> dict[str, str]:
    return {
        entry.name: _text(entry, given)
        for entry in (options_of(options_type) if options_type else ())
        if (given := getattr(args, _PREFIX + entry.name))
    }


def _text(entry: Option, given: list[str]) -> str:
    if entry.kind is Kind.TABLE:
        from fieldapp.exchange.table_text import table_text

        return table_text(given[-1])
    return ",".join(given) if entry.kind in _PLURAL else given[-1]


def deliver(report: Report, args: argparse.Namespace) -> int:
    if args.out:
        from fieldapp.reports.files import write_report

        write_report(report, args.out)
    print(json.dumps(report.as_json(), indent=2) if args.json else report_text(report))
    return 0

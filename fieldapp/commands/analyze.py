from pathlib import Path

from fieldapp.analyses.catalogue import load_analysis
from fieldapp.commands.analysis_arguments import add_options, deliver, named_analysis, option_texts
from fieldapp.commands.parser import Parser
from fieldapp.store.project import Project


def run(parser: Parser, arguments: list[str]) -> int:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    analysis = load_analysis(named_analysis(parser, arguments, position=1))
    parser.description = analysis.summary
    add_options(parser, analysis.project_options)
    args = parser.parse_args(arguments)
    with Project.open(args.project, read_only=True) as project:
        study = project.study()
    return deliver(analysis.run(study, option_texts(args, analysis.project_options)), args)

from fieldapp.analyses.catalogue import load_analysis
from fieldapp.commands.analysis_arguments import (
    add_options,
    add_output_flags,
    deliver,
    named_analysis,
    option_texts,
)
from fieldapp.commands.parser import Parser


def run(parser: Parser, arguments: list[str]) -> int:
    add_output_flags(parser)
    analysis = load_analysis(named_analysis(parser, arguments, position=0))
    parser.description = analysis.summary
    add_options(parser, analysis.calc_options)
    args = parser.parse_args(arguments)
    return deliver(analysis.calculate(option_texts(args, analysis.calc_options)), args)

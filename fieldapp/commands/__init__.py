"""One module per command, each with `run(parser, arguments)`, which returns the exit status."""

"""One module for each subcommand of `fmeca`, with `add_arguments(parser)` and `run(args)`."""

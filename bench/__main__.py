"""Measures hoverdoc from outside, over LSP, beside the servers that people would use instead."""

import argparse

import compare
import cppreference
import game
import pages
import scale
import score
import search
import speed
import sweep
import tour
import workspace


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    commands = parser.add_subparsers(required=True)
    for module in (
        score,
        compare,
        tour,
        speed,
        scale,
        pages,
        search,
        sweep,
        workspace,
        game,
        cppreference,
    ):
        about = module.__doc__ or ""
        command = commands.add_parser(
            module.__name__,
            help=about.splitlines()[0],
            description=about,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    arguments = parser.parse_args()
    try:
        arguments.run(arguments)
    except FileNotFoundError as error:
        parser.exit(
            2, f"{error.filename} is missing: check the path, or run bench/setup.\n"
        )


if __name__ == "__main__":
    main()

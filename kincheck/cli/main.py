"""The commands and their options. Each imports its work late, to keep `--help` quick."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer
from typer import Argument, Option

from kincheck import __version__
from kincheck.cli.process import give_up_on_output, use_utf8

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_FORMATS = ("text", "concise", "json", "sarif", "junit", "github", "gitlab", "markdown", "csv")
Paths = Annotated[
    list[str],
    Argument(metavar="PATH...", help="Designs, tables, folders, or - for standard input."),
]
OneDesign = Annotated[str, Argument(metavar="DESIGN", help="A design file.")]
Rules = Annotated[
    list[str] | None,
    Option("--rules", metavar="PATH", help="More rules: a file or a folder. Repeatable."),
]
Select = Annotated[list[str] | None, Option(metavar="RULE,...", help="Run only these rules.")]
Ignore = Annotated[list[str] | None, Option(metavar="RULE,...", help="Do not run these rules.")]
Config = Annotated[
    str | None, Option(metavar="FILE", help="Settings, in place of the nearest kincheck.toml.")
]
FailOn = Annotated[
    str, Option(metavar="LEVEL", help="Exit 1 from this level on: error, warning, skipped or none.")
]
Jobs = Annotated[
    int, Option("--jobs", "-j", min=0, metavar="N", help="Processes to use; 0 chooses.")
]
Force = Annotated[bool, Option("--force", help="Overwrite what exists.")]
Output = Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")]


def _format(*names: str) -> object:
    return Option("--format", "-f", metavar="FORMAT", help=f"One of: {', '.join(names)}.")


@contextmanager
def _refusals() -> Iterator[None]:
    """Turn a bad input or option into its message and exit code 2."""
    from kincheck.problems import InputError

    try:
        yield
    except InputError as error:
        from kincheck.output.escaping import log_line, plain

        for problem in error.problems:
            print(
                log_line(plain(f"kincheck: {InputError([problem], error.path)}")), file=sys.stderr
            )
        raise typer.Exit(2) from None
    except BrokenPipeError as error:
        raise typer.Exit(give_up_on_output(error)) from None


def _chosen(option: str, value: str, known: Iterable[str]) -> str:
    from kincheck.problems import refuse, unknown

    if value.lower() not in known:
        raise refuse(unknown("value", value, known), path=option)
    return value.lower()


def _version(wanted: bool) -> None:
    if wanted:
        print(f"kincheck {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """A linter for kinematic couplings. Try: kincheck init, then kincheck lint design.json"""


@app.command()
def lint(
    paths: Paths,
    format_: Annotated[str, _format(*_FORMATS)] = "text",
    fail_on: FailOn = "error",
    rules: Rules = None,
    select: Select = None,
    ignore: Ignore = None,
    config: Config = None,
    output: Output = None,
    report: Annotated[
        list[str] | None,
        Option(metavar="FORMAT:FILE", help="Also write a file, in any format or xlsx. Repeatable."),
    ] = None,
    baseline: Annotated[
        str | None,
        Option(metavar="FILE", help="Fail only on findings that are new or worse than these."),
    ] = None,
    write_baseline: Annotated[
        str | None, Option(metavar="FILE", help="Record the present findings as the baseline.")
    ] = None,
    suggest: Annotated[bool, Option("--suggest", help="Solve fixes for what fails.")] = False,
    verbose: Annotated[
        bool, Option("--verbose", "-v", help="Show passes, even for many designs.")
    ] = False,
    stdin_filename: Annotated[
        str | None, Option(metavar="NAME", help="The path that - stands for.")
    ] = None,
    only_designs: Annotated[
        bool,
        Option(
            "--only-designs",
            help="Pass over named files that are excluded or are no designs, as a hook must.",
        ),
    ] = False,
    jobs: Jobs = 0,
) -> None:
    """Judge designs.

    Exits 0 if nothing fails, 1 if a finding does, and 2 if an input is invalid.
    """
    with _refusals():
        from kincheck.cli import linting
        from kincheck.output.summary import GATES

        request = linting.Request(
            paths, linting.options(rules, select, ignore, config),
            _chosen("--format", format_, _FORMATS), _chosen("--fail-on", fail_on, GATES), output,
            report or [], baseline, write_baseline, suggest, verbose, stdin_filename,
            only_designs, jobs,
        )  # fmt: skip
        raise typer.Exit(linting.lint(request))


@app.command()
def analyze(
    paths: Paths,
    format_: Annotated[str, _format("text", "json")] = "text",
    config: Config = None,
    jobs: Jobs = 0,
) -> None:
    """Show every measurement, without judging."""
    with _refusals():
        from kincheck.cli import linting

        as_json = _chosen("--format", format_, ("text", "json")) == "json"
        raise typer.Exit(linting.analyze(paths, config, as_json, jobs))


@app.command()
def suggest(
    design: OneDesign,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write the mended design to a new file."),
    ] = None,
    force: Force = False,
    rules: Rules = None,
    select: Select = None,
    ignore: Ignore = None,
    config: Config = None,
) -> None:
    """Solve the changes that make a design pass."""
    with _refusals():
        from kincheck.cli import linting, reviewing

        options = linting.options(rules, select, ignore, config)
        raise typer.Exit(reviewing.suggest(design, options, output, force))


@app.command()
def sweep(
    design: OneDesign,
    vary: Annotated[
        list[str],
        Option(
            metavar="KEY=FROM:TO[:STEPS]",
            help="Such as coupling.ball.diameter=6:16:11. Once or twice.",
        ),
    ],
    format_: Annotated[str, _format("text", "csv")] = "text",
    plot: Annotated[
        str | None, Option(metavar="FILE", help="Also draw the margins, as SVG.")
    ] = None,
    rules: Rules = None,
    select: Select = None,
    ignore: Ignore = None,
    config: Config = None,
) -> None:
    """Vary one or two keys, and show where the design passes."""
    with _refusals():
        from kincheck.cli import linting, reviewing

        as_csv = _chosen("--format", format_, ("text", "csv")) == "csv"
        reviewing.sweep(design, linting.options(rules, select, ignore, config), vary, as_csv, plot)


@app.command()
def report(
    paths: Paths,
    output: Annotated[
        str,
        Option(
            "--output", "-o", metavar="FILE", help="An .html file, or .md for the checklist alone."
        ),
    ] = "review.html",
    fail_on: FailOn = "error",
    rules: Rules = None,
    select: Select = None,
    ignore: Ignore = None,
    config: Config = None,
    jobs: Jobs = 0,
) -> None:
    """Write the document for a design review."""
    with _refusals():
        from kincheck.cli import linting, reporting
        from kincheck.output.summary import GATES

        options = linting.options(rules, select, ignore, config)
        raise typer.Exit(
            reporting.report(paths, options, output, _chosen("--fail-on", fail_on, GATES), jobs)
        )


@app.command()
def diff(
    old: Annotated[
        str,
        Argument(
            metavar="OLD", help="A design or a folder; or a git revision, as REV or REV:PATH."
        ),
    ],
    new: Annotated[str, Argument(metavar="NEW", help="A design or a folder.")],
    format_: Annotated[str, _format("text", "markdown")] = "text",
    rules: Rules = None,
    select: Select = None,
    ignore: Ignore = None,
    config: Config = None,
) -> None:
    """Show what changed: inputs, margins and verdicts.

    Exits 1 if a verdict became worse, or was skipped, and 2 if an input is invalid.
    """
    with _refusals():
        from kincheck.cli import linting, reviewing

        as_markdown = _chosen("--format", format_, ("text", "markdown")) == "markdown"
        raise typer.Exit(
            reviewing.diff(old, new, linting.options(rules, select, ignore, config), as_markdown)
        )


@app.command("import")
def import_(
    tables: Annotated[
        list[str], Argument(metavar="TABLE...", help="CSV, TSV or xlsx files, or folders of them.")
    ],
    output: Annotated[
        str, Option("--output", "-o", metavar="FOLDER", help="Where the designs go.")
    ] = ".",
    force: Force = False,
    config: Config = None,
) -> None:
    """Write the rows and sheets of tables as design files."""
    with _refusals():
        from kincheck.cli import importing

        raise typer.Exit(importing.import_tables(tables, output, force, config))


@app.command()
def init(
    path: Annotated[
        str, Argument(metavar="[FILE]", help="Or - for standard output.")
    ] = "design.json",
    force: Force = False,
) -> None:
    """Write a starting design that passes."""
    with _refusals():
        from kincheck.cli import handbook

        handbook.init(path, force)


@app.command("rules")
def list_rules(rules: Rules = None, config: Config = None) -> None:
    """List the rules."""
    with _refusals():
        from kincheck.cli import handbook

        handbook.rules(None, rules, config)


@app.command()
def explain(
    rule: Annotated[str, Argument(metavar="RULE", help="A rule's id.")],
    rules: Rules = None,
    config: Config = None,
) -> None:
    """Show a rule's limits, reason, advice and source."""
    with _refusals():
        from kincheck.cli import handbook

        handbook.rules(rule, rules, config)


@app.command()
def metrics() -> None:
    """List what rules can measure."""
    with _refusals():
        from kincheck.cli import handbook

        handbook.metrics()


@app.command()
def materials(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Show this one in full.")] = None,
    config: Config = None,
) -> None:
    """List the library of materials."""
    with _refusals():
        from kincheck.cli import handbook

        handbook.materials(name, config)


@app.command()
def schema() -> None:
    """Print the JSON Schema of a design file."""
    with _refusals():
        from kincheck.design.schema import design_schema

        use_utf8()
        sys.stdout.write(design_schema())


def main() -> None:
    # Building a command costs half a millisecond, so build only the one that is called.
    called = [
        command
        for command in app.registered_commands
        if command.callback and [command.name or command.callback.__name__] == sys.argv[1:2]
    ]
    app.registered_commands = called or app.registered_commands
    app(prog_name="kincheck")

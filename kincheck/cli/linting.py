"""`kincheck lint` and `kincheck analyze`."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple, TypeVar

from kincheck import batch
from kincheck.cli.process import use_utf8
from kincheck.engine.linting import analyze_design, lint_design
from kincheck.engine.profiles import Options, Profiles
from kincheck.output.files import whole_file, write_file
from kincheck.output.formats import FOR_PEOPLE, WRITERS, writer_for
from kincheck.output.summary import GATES, Summary
from kincheck.output.writer import Run, Writer
from kincheck.problems import refuse, unknown
from kincheck.results import Result

_Item = TypeVar("_Item")
_WORTH_A_BAR = 100


class Request(NamedTuple):
    paths: list[str]
    options: Options
    format: str
    fail_on: str
    output: str | None
    reports: list[str]
    baseline: str | None
    write_baseline: str | None
    suggest: bool
    verbose: bool
    stdin_name: str | None
    only_designs: bool
    jobs: int


def options(
    rules: list[str] | None, select: list[str] | None, ignore: list[str] | None, config: str | None
) -> Options:
    def names(values: list[str] | None) -> tuple[str, ...]:
        return tuple(
            name.strip() for value in values or () for name in value.split(",") if name.strip()
        )

    return Options(tuple(rules or ()), names(select), names(ignore), config)


def lint(request: Request) -> int:
    profiles = Profiles(request.options)
    files = [_report_file(report) for report in request.reports]
    files += [(request.format, request.output)] if request.output else []
    targets = [path for _, path in files] + list(filter(None, [request.write_baseline]))
    items = batch.gather(request.paths, profiles, request.stdin_name, request.only_designs)
    items = without_outputs(items, targets)
    known = recorded = None
    if request.baseline or request.write_baseline:
        from kincheck.engine.baseline import Baseline

        known = Baseline(request.baseline) if request.baseline else None
        recorded = Baseline(request.write_baseline, False) if request.write_baseline else None
    run = Run(profiles.known, len(items), request.fail_on, request.verbose)
    formats = {request.format, *(name for name, _ in files)}
    is_brief = formats <= set(FOR_PEOPLE) and not ("text" in formats and run.in_full)
    repeats = not is_brief or bool(known or recorded)
    work: batch.Work[Result] = partial(
        lint_design, describe_passes=not is_brief, describe_repeats=repeats
    )
    if request.suggest:
        from kincheck.review.fixes import lint_with_fixes

        work = lint_with_fixes
    excused = ("error", "warning", *GATES[request.fail_on])

    def against_baseline(results: Iterable[Result | None]) -> Iterator[Result | None]:
        for result in results:
            if result and recorded and not result.problems:
                recorded.record(
                    result, [rule.id for rule in profiles.for_design(result.path).enabled]
                )
            if result and (baseline := recorded or known):
                baseline.excuse(result, excused)
            yield result

    with ExitStack() as stack:
        writers = [
            writer_for(name)(stack.enter_context(whole_file(path)), run) for name, path in files
        ]
        results = stack.enter_context(
            closing(batch.run(items, profiles, work, request.jobs, request.suggest))
        )
        tracked = with_progress(results, len(items), stack)
        if request.output is None:
            if request.format not in FOR_PEOPLE:
                use_utf8()
            writers.append(writer_for(request.format)(sys.stdout, run))
        summary = write_results(against_baseline(tracked), writers)
    if request.output:
        print(summary.sentence(), file=sys.stderr)
    if recorded and request.write_baseline and summary.designs.total():
        write_file(request.write_baseline, recorded.as_text())
    if request.only_designs and not summary.designs.total():
        return 0
    return exit_code(summary, request.fail_on)


def analyze(paths: list[str], config: str | None, as_json: bool, jobs: int) -> int:
    from kincheck.output.analysis import AnalysisWriter
    from kincheck.output.json_results import MeasurementsWriter

    profiles = Profiles(Options(config=config))
    items = batch.gather(paths, profiles)
    if as_json:
        use_utf8()
    writer = (MeasurementsWriter if as_json else AnalysisWriter)(sys.stdout, Run({}, len(items)))
    with closing(batch.run(items, profiles, analyze_design, jobs, is_slow=True)) as results:
        return exit_code(write_results(results, [writer]), "none")


def write_results(results: Iterable[Result | None], writers: Sequence[Writer]) -> Summary:
    summary = Summary()
    for result in results:
        if result is None:
            summary.passed_over += 1
            continue
        summary.add(result)
        for writer in writers:
            writer.add(result)
    for writer in writers:
        writer.finish(summary)
    return summary


def exit_code(summary: Summary, fail_on: str) -> int:
    if not summary.designs.total():
        sys.stdout.flush()
        print("kincheck: no design was found", file=sys.stderr)
    return summary.exit_code(fail_on)


def _report_file(report: str) -> tuple[str, str]:
    name, _, path = report.partition(":")
    if not path:
        raise refuse("expected FORMAT:FILE, such as sarif:kincheck.sarif", path="--report")
    if name.lower() not in WRITERS:
        raise refuse(unknown("format", name, WRITERS), path="--report")
    return name.lower(), path


def without_outputs(items: list[batch.Item], targets: list[str]) -> list[batch.Item]:
    """Leave out an earlier output that is about to be replaced, but refuse to replace a design."""
    real = [os.path.realpath(target) for target in targets]
    if len(set(real)) < len(real):
        raise refuse("two outputs name the same file")
    names = {os.path.basename(path) for path in (*real, *targets) if os.path.isfile(path)}
    kept = []
    for item in items:
        if (
            item is not None
            and os.path.basename(item.path) in names
            and os.path.realpath(item.path) in real
        ):
            if batch.opened(item) is not None:
                raise refuse("is an input, so it cannot also be an output", path=item.path)
        else:
            kept.append(item)
    return kept


def with_progress(results: Iterable[_Item], total: int, stack: ExitStack) -> Iterable[_Item]:
    """Show a bar on stderr, if that is a terminal and the run is long enough to need one."""
    if total < _WORTH_A_BAR or sys.stderr is None or not sys.stderr.isatty():
        return results
    import time

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    progress = Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
    )
    task = progress.add_task("Checking", total=total)
    stack.callback(progress.stop)

    def tracked() -> Iterator[_Item]:
        # On a shared terminal, results are held back and the bar is lifted while they are written.
        held: list[_Item] = []
        drawn = time.monotonic()
        progress.start()
        for result in results:
            held.append(result)
            if time.monotonic() > drawn + 0.2:
                progress.advance(task, len(held))
                progress.stop()
                yield from held
                sys.stdout.flush()
                held, drawn = [], time.monotonic()
                progress.start()
        progress.stop()
        yield from held

    return tracked()

"""A progress bar for long runs."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import TypeVar

_Item = TypeVar("_Item")
_WORTH_A_BAR = 100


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

"""A metric's values against one threshold of a rule."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kincheck.design.loading import SEATED
from kincheck.engine.rules import Threshold
from kincheck.metrics.study import COUPLING, Study, Table
from kincheck.results import Skip

HOLDS: dict[str, Callable[[float, float], bool]] = {
    "below": operator.lt,
    "above": operator.gt,
    "at_most": operator.le,
    "at_least": operator.ge,
}
_FAILS_LOW = ("below", "at_most")


class Cell(NamedTuple):
    """One value of a table. `at` is its index, or None until someone needs it."""

    threshold: Threshold
    table: Table
    at: int | None
    value: float
    limit: float
    margin: float


class Outcome:
    """What a rule's thresholds have come to so far."""

    __slots__ = ("failing", "passing", "skips")

    def __init__(self) -> None:
        self.failing: list[Cell] = []
        self.passing: list[Cell] = []
        self.skips: dict[str, str] = {}  # the subject, by the reason


def compare(threshold: Threshold, study: Study, outcome: Outcome) -> None:
    """Add the failing values to `outcome`, or else the nearest passing one. Raises Skip."""
    _, name, comparison, limit, conditions, _, _ = threshold
    if isinstance(limit, str) and study.measure(limit) is None:
        return
    table = study.measure(name)
    if table and table.moot:
        width, moot = len(table.subjects), set(table.moot)
        table = table._replace(
            values=[None if at // width in moot else v for at, v in enumerate(table.values)]
        )
    if table is None or (span := _span(study, name, table)) is None:
        return
    for subject, reason in table.gaps.items():
        outcome.skips.setdefault(reason, subject)
    least, greatest, is_complete = span
    holds, fails_low = HOLDS[comparison], comparison in _FAILS_LOW

    def margin(value: float, bound: float) -> float:
        # Against a limit of zero, the table's largest value gives the scale.
        scale = abs(bound) or max(-least, greatest)
        distance = (
            (value - bound) / (scale if 0 < scale < math.inf else 1) if value != bound else 0.0
        )
        return distance if fails_low else -distance

    if is_complete and not isinstance(limit, str):
        worst = least if fails_low else greatest
        if not holds(worst, limit):
            outcome.passing.append(Cell(threshold, table, None, worst, limit, margin(worst, limit)))
            return
        if not conditions:
            outcome.failing += [
                Cell(threshold, table, at, value, limit, margin(value, limit))
                for at, value in enumerate(table.values)
                if value is not None and holds(value, limit)
            ]
            return

    width = len(table.subjects)
    for at, value in enumerate(table.values):
        if value is None:
            continue
        subject, case = table.subjects[at % width], table.cases[at // width]
        if math.isnan(value):
            outcome.skips.setdefault(table.gaps.get(subject, table.why), subject)
            continue
        try:
            if (bound := _limit(threshold, study, subject, case)) is not None:
                fails = holds(value, bound) and _all_hold(conditions, study, subject, case)
                cell = Cell(threshold, table, at, value, bound, margin(value, bound))
                (outcome.failing if fails else outcome.passing).append(cell)
        except Skip as skip:
            outcome.skips.setdefault(str(skip), subject)


def _span(study: Study, name: str, table: Table) -> tuple[float, float, bool] | None:
    """Return a table's extremes and whether it is free of NaN, or None if it has no value."""
    key = _span, name
    if key not in study.cache:
        present = [value for value in table.values if value is not None]
        known = [v for v in present if not math.isnan(v)] if math.isnan(sum(present)) else present
        span = (min(known), max(known), len(known) == len(present)) if known else (0, 0, False)
        study.cache[key] = span if present else None
    return study.cache[key]


def place_of(cell: Cell) -> tuple[int, int]:
    """Return the index of a cell's case and of its subject."""
    at = cell.at
    if at is None:  # the first that is equal but for rounding, which differs between machines
        values, near = cell.table.values, abs(cell.value) * 1e-9
        at = next(
            index
            for index, value in enumerate(values)
            if value is not None and (value == cell.value or abs(value - cell.value) < near)
        )
    return divmod(at, len(cell.table.subjects))


def _limit(threshold: Threshold, study: Study, subject: str, case: str | None) -> float | None:
    limit = threshold.limit
    return _look_up(study, limit, subject, case) if isinstance(limit, str) else limit


def _all_hold(
    conditions: Sequence[Threshold], study: Study, subject: str, case: str | None
) -> bool:
    """Tell whether all conditions hold. Raises Skip if none is false and one is unknown."""
    unknown = None
    for condition in conditions:
        try:
            value = _look_up(study, condition.metric, subject, case)
            limit = _limit(condition, study, subject, case)
        except Skip as skip:
            unknown = str(skip)
            continue
        if value is None or limit is None or not HOLDS[condition.comparison](value, limit):
            return False
    if unknown:
        raise Skip(unknown)
    return True


def _look_up(study: Study, name: str, subject: str, case: str | None) -> float | None:
    """Return a metric's value for a subject, its support or the coupling; in a case, or in none."""
    table = study.measure(name)
    if table is None:
        return None
    key = _look_up, name
    if key not in study.cache:
        study.cache[key] = {case: row for row, case in enumerate(table.cases)}
    rows = study.cache[key]
    row = rows.get(case, rows.get(None, rows.get(SEATED) if len(rows) == 1 else None))
    owners = subject, subject.rpartition(".")[0], COUPLING
    owner = next((owner for owner in owners if owner in table.subjects), None)
    if row is None or owner is None:
        raise Skip(
            f"{name} has no value that goes with {subject}" + (f" in {case}" if case else "")
        )
    value = table.values[row * len(table.subjects) + table.subjects.index(owner)]
    if value is not None and math.isnan(value):
        raise Skip(table.gaps.get(owner, table.why))
    return value

"""A rule's findings for one design."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from kincheck.engine.rules import Rule, Threshold
from kincheck.figures import figure, with_unit
from kincheck.metrics.places import pointer_for
from kincheck.metrics.study import COUPLING, Study, Table
from kincheck.results import Finding, Skip

HOLDS: dict[str, Callable[[float, float], bool]] = {
    "below": operator.lt,
    "above": operator.gt,
    "at_most": operator.le,
    "at_least": operator.ge,
}
FAILS_LOW = ("below", "at_most")
_FAILING_WORDS = {
    "below": "is below",
    "above": "is above",
    "at_most": "is not above",
    "at_least": "reaches",
}
_PASSING_SIGNS = {"below": "≥", "above": "≤", "at_most": ">", "at_least": "<"}


class _Cell(NamedTuple):
    """One value of a table, against one threshold."""

    threshold: Threshold
    table: Table
    at: int
    value: float
    limit: float
    margin: float


class _Span(NamedTuple):
    least: float
    greatest: float
    complete: bool  # no value is NaN


def judge(rule: Rule, study: Study) -> list[Finding]:
    """Return a finding for each failing subject and case, and one for each reason to skip.

    With neither, return one pass for the value nearest to its limit; and nothing at all if the
    rule does not bear on the design.
    """
    failing: list[_Cell] = []
    passing: list[_Cell] = []
    skips: dict[str, str] = {}  # reason: subject
    for threshold in rule.thresholds:
        try:
            _compare(threshold, study, failing, passing, skips)
        except Skip as skip:
            skips.setdefault(str(skip), COUPLING)
    findings = [_failure(rule, study, cell) for cell in _distinct(failing)] if failing else []
    for reason, subject in skips.items():
        pointer = _pointer(rule, study, subject, None)
        findings.append(Finding(rule.id, "skipped", reason, pointer=pointer))
    if passing and not findings:
        nearest = min(passing, key=lambda cell: (cell.margin < 0, cell.limit == 0, cell.margin))
        findings.append(_pass(rule, study, nearest))
    return findings


def _compare(
    threshold: Threshold,
    study: Study,
    failing: list[_Cell],
    passing: list[_Cell],
    skips: dict[str, str],
) -> None:
    limit = threshold.limit
    if isinstance(limit, str) and study.measure(limit) is None:
        return
    table = study.measure(threshold.metric)
    span = table and _span(study, threshold.metric, table)
    if table is None or span is None:
        return
    for subject, reason in table.gaps.items():
        skips.setdefault(reason, subject)
    holds, values = HOLDS[threshold.comparison], table.values
    worst = span.least if threshold.comparison in FAILS_LOW else span.greatest
    if span.complete and not isinstance(limit, str) and not holds(worst, limit):
        margin = _margin(threshold, worst, limit, span)
        passing.append(_Cell(threshold, table, _first_like(values, worst), worst, limit, margin))
        return

    width = len(table.subjects)
    cells = [(at, value) for at, value in enumerate(values) if value is not None]
    if not threshold.when and not isinstance(limit, str):  # a failure or a skip is certain
        cells = [(at, value) for at, value in cells if holds(value, limit) or value != value]
    for at, value in cells:
        subject, case = table.subjects[at % width], table.cases[at // width]
        try:
            if math.isnan(value):
                raise Skip(table.gaps.get(subject, table.why))
            bound = _limit(threshold, study, subject, case)
            if bound is None:
                continue
            cell = _Cell(threshold, table, at, value, bound, _margin(threshold, value, bound, span))
            fails = holds(value, bound) and _all_hold(threshold.when, study, subject, case)
            (failing if fails else passing).append(cell)
        except Skip as skip:
            skips.setdefault(str(skip), subject)


def _span(study: Study, name: str, table: Table) -> _Span | None:
    """Return the extremes of a table, or None if it has no value."""
    key = _Span, name
    if key not in study.cache:
        present = [value for value in table.values if value is not None]
        known = [value for value in present if value == value]
        span = _Span(min(known, default=0), max(known, default=0), len(known) == len(present))
        study.cache[key] = span if present else None
    return study.cache[key]


def _first_like(values: Sequence[float | None], wanted: float) -> int:
    """Return the first value that equals `wanted` but for rounding, which differs by machine."""
    near = abs(wanted) * 1e-9
    for at, value in enumerate(values):
        if value is not None and (value == wanted or abs(value - wanted) < near):
            return at
    return 0


def _margin(threshold: Threshold, value: float, limit: float, span: _Span) -> float:
    scale = abs(limit) or max(-span.least, span.greatest)
    if value == limit or not 0 < scale < math.inf:
        scale = 1.0
    margin = (value - limit) / scale if value != limit else 0.0
    return margin if threshold.comparison in FAILS_LOW else -margin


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
    row = rows.get(case, rows.get(None, rows.get("seated") if len(rows) == 1 else None))
    owner = next(
        (s for s in (subject, subject.rpartition(".")[0], COUPLING) if s in table.subjects), None
    )
    if row is None or owner is None:
        raise Skip(
            f"{name} has no value that goes with {subject}" + (f" in {case}" if case else "")
        )
    value = table.values[row * len(table.subjects) + table.subjects.index(owner)]
    if value is not None and math.isnan(value):
        raise Skip(table.gaps.get(owner, table.why))
    return value


def _where(cell: _Cell) -> tuple[str, str | None]:
    case, subject = divmod(cell.at, len(cell.table.subjects))
    return cell.table.subjects[subject], cell.table.cases[case]


def _distinct(cells: list[_Cell]) -> list[_Cell]:
    """Keep each subject and case once, errors first and then the worst first.

    A warning on the whole coupling says nothing new where a contact has an error in that case.
    """
    kept: dict[tuple[str, str | None], _Cell] = {}
    cases_in_error = set()
    for cell in cells:
        subject, case = where = _where(cell)
        if cell.threshold.level == "error":
            cases_in_error.add(case)
        elif subject == COUPLING and case in cases_in_error:
            continue
        kept.setdefault(where, cell)
    return sorted(kept.values(), key=lambda c: (c.threshold.level != "error", round(c.margin, 9)))


@cache
def _parts(template: str) -> list[str]:
    """Split a message at its placeholders. `str.format` would let a rule file reach into Python."""
    return re.split(r"\{(value|limit|subject|case|detail|verdict)\}", template)


def _fill(template: str, words: dict[str, str]) -> str:
    parts = _parts(template).copy()
    parts[1::2] = [words[name] for name in parts[1::2]]
    return "".join(parts)


def _message(template: str, relation: str, study: Study, cell: _Cell) -> str:
    metric, table = study.metrics[cell.threshold.metric], cell.table
    digits = 3
    while (
        cell.value != cell.limit
        and digits < 12
        and figure(cell.value, digits) == figure(cell.limit, digits)
    ):
        digits += 1  # never "1 is above 1"
    value, limit = (
        with_unit(cell.value, metric.unit, digits),
        with_unit(cell.limit, metric.unit, digits),
    )
    verdict = f"{metric.label} {value} {relation} {limit}"
    if template == "{verdict}":
        return verdict
    detail = table.detail(*divmod(cell.at, len(table.subjects))) if table.detail else ""
    if not template:
        return f"{verdict}: {detail}" if detail else verdict
    subject, case = _where(cell)
    words = {"value": value, "limit": limit, "subject": subject, "case": case or ""}
    return _fill(template, words | {"detail": detail, "verdict": verdict})


def _pointer(rule: Rule, study: Study, subject: str, case: str | None) -> str:
    about = rule.declared.get("points_at", "subject")
    key = _pointer, about, case if about == "case" else subject
    if key not in study.cache:
        pointer = study.design.document.existing(pointer_for(study, about, subject, case))
        study.cache[key] = pointer or "/coupling"
    return study.cache[key]


def _finding(rule: Rule, study: Study, cell: _Cell, status: str, message: str) -> Finding:
    metric = study.metrics[cell.threshold.metric]
    subject, case = _where(cell)
    value, limit, margin = (x if abs(x) < math.inf else None for x in cell[3:])
    if metric.discrete:
        margin = None if status == "pass" else -1.0
    elif status == "pass" and cell.margin < 0:  # past the limit, but the conditions do not hold
        margin = None
    return Finding(
        rule.id,
        status,
        message,
        subject,
        case,
        metric.name,
        value,
        limit,
        metric.unit,
        margin,
        "" if status == "pass" else cell.threshold.advice,
        _pointer(rule, study, subject, case),
    )


def _failure(rule: Rule, study: Study, cell: _Cell) -> Finding:
    threshold = cell.threshold
    message = _message(threshold.message, _FAILING_WORDS[threshold.comparison], study, cell)
    status = threshold.level
    if cell.table.assumed and (assumed := cell.table.assumed.get(_where(cell)[0])):
        status, message = "warning", f"{message} ({assumed}, so this is at most a warning)"
    return _finding(rule, study, cell, status, message)


def _pass(rule: Rule, study: Study, cell: _Cell) -> Finding:
    template = rule.declared.get("pass_message", "{verdict}")
    relation = _PASSING_SIGNS[cell.threshold.comparison]
    if HOLDS[cell.threshold.comparison](cell.value, cell.limit):
        relation = "is not judged here against"
    message = _message(template, relation, study, cell)
    return _finding(
        rule, study, cell, "pass", message + (" (friction assumed)" * bool(cell.table.assumed))
    )

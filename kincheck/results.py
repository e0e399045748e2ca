"""What kincheck reports. These types are public: read their attributes by name."""

from dataclasses import dataclass

from kincheck.problems import Problem

# From the least to the most urgent.
STATUSES = ("pass", "waived", "skipped", "warning", "error")
FAILING = ("warning", "error")
BASELINED = "it is in the baseline"  # the `waiver` of such a finding


class Skip(Exception):
    """Raised by a metric that cannot be computed. The message says why, and which key to add."""


@dataclass(slots=True)
class Measurement:
    """One value of a metric. `case` is None where none applies."""

    metric: str
    subject: str
    case: str | None
    value: float
    unit: str


@dataclass
class Fix:
    """A change that was verified by linting the changed design.

    `changes` maps JSON Pointers to new values; if it is empty, `text` says why there is no fix.
    `status` is the rule's status afterwards, and `worsens` names the rules that it makes worse.
    """

    text: str
    changes: dict[str, object]
    status: str
    worsens: tuple[str, ...] = ()


@dataclass
class Finding:
    """A rule's verdict on a subject: `pass`, `warning`, `error`, `skipped` or `waived`.

    `margin` is the distance from `limit` as a fraction of it, negative on the failing side.
    `value` and `limit` are None where they are infinite or do not apply.
    """

    rule: str
    status: str
    message: str
    subject: str = "coupling"
    case: str | None = None
    metric: str | None = None
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    margin: float | None = None
    advice: str = ""
    pointer: str = ""
    line: int | None = None
    column: int | None = None
    waiver: str | None = None  # the reason, if it is waived
    fixes: tuple[Fix, ...] = ()  # only where they were asked for


@dataclass
class Result:
    """The outcome for one design. `part` tells the designs of a table apart, such as "row 4"."""

    path: str
    name: str | None = None
    part: str = ""
    findings: tuple[Finding, ...] = ()
    measurements: tuple[Measurement, ...] = ()
    problems: tuple[Problem, ...] = ()
    assumptions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # on the reading of a table, such as the cells that were not used

    @property
    def status(self) -> str:
        """`pass`, `warning`, `error`, or `invalid` if there are `problems`."""
        if self.problems:
            return "invalid"
        statuses = {finding.status for finding in self.findings}
        return "error" if "error" in statuses else "warning" if "warning" in statuses else "pass"

"""The study of one design: each metric is computed when it is first asked for."""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from kincheck.design.design import Design
from kincheck.geometry.layout import lay_out
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats

COUPLING = "coupling"
_Value = TypeVar("_Value")
_NOTHING: Mapping[str, str] = MappingProxyType({})


class Table(NamedTuple):
    """A metric's values, case by case and within a case subject by subject.

    None marks a value that has no meaning, and NaN one that could not be computed, for the reason
    `why`. A subject in `gaps` lacks an input: its values can fail a rule but never pass one. A
    subject in `assumed` rests on an assumed friction coefficient. The cases at the indices in
    `moot` are reported, but no rule judges them: something else bears their load.
    """

    subjects: Sequence[str]
    cases: Sequence[str | None]
    values: Sequence[float | None]
    detail: Callable[[int, int], str] | None = None  # words for a (case, subject) index
    gaps: Mapping[str, str] = _NOTHING
    assumed: Mapping[str, str] = _NOTHING
    why: str = "it could not be computed"
    moot: Sequence[int] = ()


class Metric(NamedTuple):
    """`compute` returns None if the metric does not bear on a design, and may raise Skip."""

    name: str
    unit: str
    label: str
    meaning: str
    compute: Callable[["Study"], Table | None]
    discrete: bool = False  # a count or a yes/no, whose distance from a limit is no margin


METRICS: dict[str, Metric] = {}


class Study:
    def __init__(self, design: Design, metrics: Mapping[str, Metric] = METRICS) -> None:
        self.design = design
        self.layout = lay_out(design)
        self.metrics = metrics
        self.contact_names = [contact.name for contact in self.layout.contacts]
        self.site_names = [site.name for site in self.layout.sites]
        self.cache: dict[object, Any] = {}

    def measure(self, name: str) -> Table | None:
        """Return a metric's table, or None if it does not bear on the design. Raises Skip."""
        if name not in self.cache:
            self.cache[name] = self.metrics[name].compute(self)
        table: Table | None = self.cache[name]
        return table

    def by_contact(self, values: Floats, **more: Any) -> Table:
        """Return the table of an array of shape (cases, contacts)."""
        return Table(self.contact_names, self.design.cases, values.ravel().tolist(), **more)

    def by_case(self, values: Sequence[float | None], **more: Any) -> Table:
        return Table((COUPLING,), self.design.cases, values, **more)


def single(value: float | None, case: str | None = None, **more: Any) -> Table:
    """Return the table of one value of the whole coupling."""
    return Table((COUPLING,), (case,), (value,), **more)


def by_subject(values: Mapping[str, float | None], **more: Any) -> Table | None:
    """Return the table of values that have no case, or None if there are none."""
    return Table(list(values), (None,), list(values.values()), **more) if values else None


def add_metric(
    name: str, unit: str, label: str, meaning: str, compute: Callable[[Study], Table | None]
) -> None:
    METRICS[name] = Metric(name, unit, label, meaning, compute)


_Compute = TypeVar("_Compute", bound=Callable[[Study], Table | None])


def metric(
    name: str, unit: str, label: str, discrete: bool = False
) -> Callable[[_Compute], _Compute]:
    """Register a function as a metric. Its docstring is what `kincheck metrics` prints."""

    def register(compute: _Compute) -> _Compute:
        METRICS[name] = Metric(name, unit, label, compute.__doc__ or "", compute, discrete)
        return compute

    return register


def shared(compute: Callable[[Study], _Value]) -> Callable[[Study], _Value]:
    """Compute an intermediate result once a study. If it raises Skip, so does every later call."""

    @wraps(compute)
    def once(study: Study) -> _Value:
        if compute not in study.cache:
            try:
                study.cache[compute] = compute(study)
            except Skip as skip:
                study.cache[compute] = Skip(*skip.args)
        value = study.cache[compute]
        if type(value) is Skip:
            raise Skip(*value.args)
        return value

    return once

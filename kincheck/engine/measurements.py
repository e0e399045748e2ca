"""Tables of metrics as flat measurements."""

import math
from itertools import product

from kincheck.metrics.study import Study
from kincheck.results import Measurement, Skip


def measurements_of(study: Study, name: str, with_infinite: bool = False) -> list[Measurement]:
    """Return a metric's finite values. Raises Skip."""
    table = study.measure(name)
    if table is None:
        return []
    unit, places = study.metrics[name].unit, product(table.cases, table.subjects)
    return [
        Measurement(name, subject, case, value + 0, unit)
        for (case, subject), value in zip(places, table.values, strict=True)
        if value is not None and (with_infinite or math.isfinite(value))
    ]


def require_whole(study: Study, name: str) -> None:
    """Raise Skip if a part of a metric is unknown."""
    table = study.measure(name)
    if table and table.gaps:
        raise Skip(next(iter(table.gaps.values())))
    if table and any(value != value for value in table.values):
        raise Skip(table.why)

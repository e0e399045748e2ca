"""What a package needs to add metrics and rules to kincheck."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeVar

from kincheck.results import Measurement


class Probe(Protocol):
    """What a plugin's metric is given."""

    @property
    def data(self) -> Mapping[str, Any]:
        """The keys that the design file has, with each quantity as a number in its bare unit."""

    def measure(self, metric: str) -> list[Measurement]:
        """Return another metric's measurements. Raises Skip if any cannot be computed."""


Values = float | Iterable[tuple[str, str | None, float]] | None
_Function = TypeVar("_Function", bound=Callable[[Probe], Values])


class Plugin:
    """The object that an entry point in the group `kincheck.plugins` names.

    `rules` are rule files, or folders of them.
    """

    def __init__(self, *, rules: Iterable[str | os.PathLike[str]] = ()) -> None:
        self._rules = [os.fspath(path) for path in rules]
        self._metrics: list[tuple[str, str, Callable[[Probe], Values]]] = []

    def metric(self, name: str, *, unit: str = "") -> Callable[[_Function], _Function]:
        """Register a function as a metric.

        It returns one number for the coupling, or (subject, case, value) tuples, or None if it does
        not bear on the design. It raises Skip if it lacks an input.
        """

        def register(function: _Function) -> _Function:
            self._metrics.append((name, unit, function))
            return function

        return register

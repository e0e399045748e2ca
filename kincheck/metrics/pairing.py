"""What the two materials of a contact do to each other, and the service that they see."""

import math
from collections.abc import Callable

from kincheck.design.materials import Material
from kincheck.metrics.elastic import touches
from kincheck.metrics.study import Study, Table, metric, single
from kincheck.results import Skip

_RUSTING = ("steel", "cast-iron")
_GALLING = ("aluminium", "titanium", "austenitic-stainless")
_VAGUE = (None, "metal")


def _by_pair(study: Study, judge: Callable[[Material, Material], bool | None]) -> Table:
    """Return a table of yes or no for each support. `judge` gives None if it cannot tell."""
    pairs = [touch.materials for touch in touches(study)]
    verdicts = [judge(*pair) for pair in pairs]
    gaps = {}
    for name, pair, verdict in zip(study.site_names, pairs, verdicts, strict=True):
        if verdict is None:
            vague = next(m for m in pair if m.family in (*_VAGUE, "stainless"))
            gaps[name] = f"add an exact `{vague.key('family')}`"

    def detail(case: int, site: int) -> str:
        return " on ".join(material.name for material in pairs[site])

    values = [math.nan if verdict is None else int(verdict) for verdict in verdicts]
    return Table(study.site_names, (None,), values, detail, gaps)


def _rusts(material: Material) -> bool | None:
    if material.corrosion_resistant:
        return False
    return None if material.family in _VAGUE else material.family in _RUSTING


@metric("pair.rusts", "", "both are steels that rust", discrete=True)
def rusts(study: Study) -> Table:
    """1 if ball and seat are both steels or irons that rust; else 0."""

    def judge(one: Material, other: Material) -> bool | None:
        both = _rusts(one), _rusts(other)
        return False if False in both else None if None in both else True

    return _by_pair(study, judge)


def _may_gall_as(material: Material) -> tuple[str, ...]:
    if material.family in _VAGUE:
        return _GALLING
    family = "austenitic-stainless" if material.family == "stainless" else material.family
    return (family,) if family in _GALLING else ()


@metric("pair.galls", "", "a like pair that galls", discrete=True)
def galls(study: Study) -> Table:
    """1 if both are aluminium, both titanium, or both austenitic stainless steel; else 0."""

    def judge(one: Material, other: Material) -> bool | None:
        if set(_may_gall_as(one)).isdisjoint(_may_gall_as(other)):
            return False
        return True if one.family in _GALLING and other.family in _GALLING else None

    return _by_pair(study, judge)


@metric("pair.hardness_ratio", "", "hardness ratio")
def hardness_ratio(study: Study) -> Table:
    """The harder body's Vickers hardness ÷ the softer's."""
    pairs = [[m.hardness for m in touch.materials] for touch in touches(study)]
    values = [max(a / b, b / a) if a and b else math.nan for a, b in pairs]
    return Table(study.site_names, (None,), values, why="add each material's `hardness`")


@metric("service.cycles", "", "mating cycles", discrete=True)
def cycles(study: Study) -> Table:
    """How often the coupling is mated."""
    service = study.design.spec.service
    if service is None or service.cycles is None:
        raise Skip("add `service.cycles`")
    return single(service.cycles)


@metric("service.vibration", "", "vibration", discrete=True)
def vibration(study: Study) -> Table:
    """1 if it vibrates; else 0."""
    service = study.design.spec.service
    return single(int(bool(service and service.vibration)))


@metric("service.lubricated", "", "lubricated", discrete=True)
def lubricated(study: Study) -> Table:
    """1 if the contacts are lubricated; else 0."""
    service = study.design.spec.service
    return single(int(bool(service and service.lubricated)))

"""Findings that a design accepts, and waivers that no longer do anything."""

from collections.abc import Collection
from datetime import date

from kincheck.design.model import Waiver
from kincheck.metrics.study import Study, Table, metric
from kincheck.problems import unknown
from kincheck.results import Finding

STALE = "waiver.stale"


@metric(STALE, "", "stale waiver", discrete=True)
def _before_judging(study: Study) -> None:
    """1 if a waiver (`waiver-1`, …) has expired or matches nothing; else 0. Only in `lint`."""


def _covers(waiver: Waiver, finding: Finding) -> bool:
    return (
        finding.status != "pass"
        and waiver.rule == finding.rule
        and waiver.case in (None, finding.case)
        and waiver.subject in (None, finding.subject, finding.subject.rpartition(".")[0])
    )


def apply_waivers(
    study: Study, findings: list[Finding], known: Collection[str], judged: Collection[str]
) -> None:
    """Mark the findings that are waived, and record which waivers are stale as a metric."""
    faults = []
    for waiver in study.design.spec.waivers:
        covered = [finding for finding in findings if _covers(waiver, finding)]
        if waiver.expires and waiver.expires < date.today():
            faults.append(f"the waiver of {waiver.rule} expired on {waiver.expires}")
            continue
        for finding in covered:
            finding.status, finding.waiver = "waived", finding.waiver or waiver.reason
        if waiver.rule not in known:
            faults.append(
                f"the waiver names an {unknown('rule', waiver.rule, known, 'see `kincheck rules`')}"
            )
        elif waiver.rule in judged and not covered:
            faults.append(f"the waiver of {waiver.rule} matches no finding")
        else:
            faults.append("")
    subjects = [f"waiver-{number}" for number in range(1, len(faults) + 1)]
    values = [float(bool(fault)) for fault in faults]
    study.cache[STALE] = Table(subjects, (None,), values, lambda _, index: faults[index])

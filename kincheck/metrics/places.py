"""The part of a design file that a subject or a case stands for."""

import re

from kincheck.metrics.study import Study, shared


def pointer_for(study: Study, about: str, subject: str, case: str | None) -> str:
    """Return the pointer for a rule's `points_at`. The file may hold only the start of it."""
    design = study.design
    if about.startswith("/"):
        return about
    if about == "case":
        if number := _case_numbers(study).get(case):
            return f"/load_cases/{number - 1}"
        return "/preloads" if design.preloads else "/coupling"
    if about == "subject" and design.spec.waivers and re.fullmatch(r"waiver-[0-9]+", subject):
        return f"/waivers/{int(subject.rpartition('-')[2]) - 1}"
    site = _site_of(study, subject)
    if about == "friction":
        supports = design.supports if site is None else design.supports[site : site + 1]
        if own := next((s for s in supports if s.seat.friction is not None), None):
            return own.where("seat", "friction")
        if design.spec.friction is not None:
            return "/friction"
        return "/coupling/surface/friction" if design.pins else "/coupling"
    if site is not None and design.pins:
        return design.pins[site].pointer
    if site is not None:
        support = design.supports[site]
        return support.where(about) if about in ("ball", "seat") else support.pointer
    return next((p.pointer for p in design.preloads if p.name == subject), "/coupling")


@shared
def _case_numbers(study: Study) -> dict[str | None, int]:
    return {name: number for number, name in enumerate(study.design.cases)}


def _site_of(study: Study, subject: str) -> int | None:
    if subject in study.contact_names:
        return study.layout.contacts[study.contact_names.index(subject)].site
    return study.site_names.index(subject) if subject in study.site_names else None

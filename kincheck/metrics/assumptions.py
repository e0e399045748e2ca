"""What kincheck took for granted about a design."""

from kincheck.metrics.preloads import ratings
from kincheck.metrics.study import Study


def assumptions(study: Study) -> tuple[str, ...]:
    spec, layout = study.design.spec, study.layout
    found = [site.assumed_friction for site in layout.sites]
    found += [
        text for rating in ratings(study) for text in (rating.assumed_friction, rating.assumed)
    ]
    if spec.body is None or spec.body.mass is None:
        found.append("the moving part weighs nothing, as there is no `body.mass`")
    elif spec.body.center_of_mass is None:
        found.append("the centre of mass is at the centroid")
    if layout.plane:
        found.append(layout.plane.assumed_friction)
        if layout.plane.outline is None:
            found.append("the plane's friction acts at the pins, as its size is not given")
        elif spec.coupling.surface and spec.coupling.surface.center is None:
            found.append("the plane is centred on the pins, as there is no `surface.center`")
    if layout.constraints > 6:
        found.append("the parts are exact, so that all contacts touch before any load acts")
    if layout.gap is not None:
        found.append(
            "the faces meet without friction, on a pad two ball diameters wide at each ball"
        )
    return tuple(filter(None, dict.fromkeys(found)))

"""A metric and a rule for parts that are pulled off their magnets by hand."""

from pathlib import Path

import kincheck

plugin = kincheck.Plugin(rules=[Path(__file__).with_name("pull-off.toml")])


@plugin.metric("heft.pull_off", unit="N")
def pull_off(design: kincheck.Probe) -> float | None:
    """The force that lifts the part straight off: its weight and the magnets at their strongest."""
    preloads = design.data.get("preloads", ())
    if not preloads or any(preload.get("type") != "magnet" for preload in preloads):
        return None
    mass = design.data.get("body", {}).get("mass")
    if mass is None:
        raise kincheck.Skip("add `body.mass`")
    supports = len(design.measure("pair.rusts"))
    pulls = design.measure("preload.force_max")
    copies = [supports if preload.get("at") == "supports" else 1 for preload in preloads]
    return 9.80665 * float(mass) + sum(
        n * pull.value for n, pull in zip(copies, pulls, strict=True)
    )

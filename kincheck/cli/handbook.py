"""The commands that need no design: `init`, `rules`, `explain`, `metrics` and `materials`."""

import sys
from importlib.resources import files

from kincheck.design.materials import Materials
from kincheck.engine.plugins import installed
from kincheck.engine.profiles import Options, Profile, Profiles
from kincheck.output import reference
from kincheck.output.files import write_file
from kincheck.output.terminal import Screen
from kincheck.problems import InputError, refuse, unknown


def _profile_here(rule_paths: list[str] | None, config: str | None) -> Profile:
    return Profiles(Options(tuple(rule_paths or ()), config=config)).for_design("")


def init(path: str, force: bool) -> None:
    text = files("kincheck.data").joinpath("starter.json").read_text(encoding="utf-8")
    if path == "-":
        sys.stdout.write(text)
    else:
        write_file(path, text, overwrite=force)
        Screen(sys.stdout).line(f"Wrote {path}. Next: kincheck lint {path}")


def rules(name: str | None, rule_paths: list[str] | None, config: str | None) -> None:
    profile = _profile_here(rule_paths, config)
    if name is None:
        reference.show_rules(Screen(sys.stdout), profile.known.values())
    elif name in profile.known:
        reference.show_rule(Screen(sys.stdout), profile.known[name], profile.metrics)
    else:
        raise refuse(unknown("rule", name, profile.known, "see `kincheck rules`"))
    if profile.problems:
        raise InputError(profile.problems)


def metrics() -> None:
    reference.show_metrics(Screen(sys.stdout), installed().metrics.values())
    if installed().problems:
        raise InputError(installed().problems)


def materials(name: str | None, config: str | None) -> None:
    team = _profile_here(None, config).materials
    if name is None:
        reference.show_materials(Screen(sys.stdout), team)
    else:
        material = Materials({}, None, team).find(name, "")
        reference.show_material(Screen(sys.stdout), material, material.name in team)

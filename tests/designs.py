"""Designs to test with, and ways to ask kincheck about them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import kincheck
from kincheck.results import STATUSES

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
HARD = {"base": "440c", "youngs_modulus": 204000, "poisson_ratio": 0.29, "allowable_pressure": 1810}
HARD_MODULUS = 204000 / (2 * (1 - 0.29**2))
CONTACTS = ["A.1", "A.2", "B.1", "B.2", "C.1", "C.2"]


def patched(data, patch):
    """Apply a JSON Merge Patch (RFC 7386)."""
    if not isinstance(patch, dict):
        return patch
    merged = dict(data) if isinstance(data, dict) else {}
    for key, value in patch.items():
        merged[key] = patched(merged.get(key), value)
    return {key: value for key, value in merged.items() if value is not None}


def plain(**patch):
    """Three 10 mm steel balls in 90° vees on a 100 mm circle, under 10 N."""
    coupling = {
        "type": "three-groove",
        "diameter": 100,
        "ball": {"diameter": 10, "material": "hard"},
        "seat": {"material": "hard"},
    }
    base = {"kincheck": 1, "materials": {"hard": HARD}, "coupling": coupling}
    return patched(base | {"preloads": [{"force": 10}]}, patch)


def starter(**patch):
    return patched(json.loads((ROOT / "kincheck/data/starter.json").read_text("utf-8")), patch)


def example(name, **patch):
    return patched(json.loads((EXAMPLES / f"{name}.json").read_text("utf-8")), patch)


def case(*loads, name="work", **more):
    return [{"name": name, "loads": list(loads), **more}]


class Measured(dict):
    """All measurements of a design, by (metric, subject, case)."""

    def __init__(self, design):
        result = kincheck.analyze(design)
        assert not result.problems
        super().__init__({(m.metric, m.subject, m.case): m.value for m in result.measurements})

    def __call__(self, metric, subject="coupling", case=None):
        return self[metric, subject, case]

    def contacts(self, metric, case="seated"):
        return [value for key, value in self.items() if (key[0], key[2]) == (metric, case)]


def worst(design, rule, **options):
    """Return the rule's most urgent finding, or None if it has none."""
    result = kincheck.lint(design, **options)
    assert not result.problems
    findings = [finding for finding in result.findings if finding.rule == rule]
    return max(findings, key=lambda finding: STATUSES.index(finding.status), default=None)


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(data if isinstance(data, str) else json.dumps(data, indent=2), "utf-8")
    return path


COMMAND = [sys.executable, "-m", "kincheck"]


def run(*arguments, cwd=None, env=None, **options):
    """Run the real command, and check that it showed no traceback."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8", "FORCE_COLOR": ""} | (env or {}),
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        **options,
    )
    assert "Traceback" not in done.stderr
    assert "internal error" not in done.stdout + done.stderr
    return done


def designs_of(done):
    return json.loads(done.stdout)["designs"]


def git(folder, *arguments):
    identity = ["-c", "user.name=kincheck", "-c", "user.email=tests@kincheck.invalid"]
    subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True)

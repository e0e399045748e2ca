"""Known findings, so that only new or worse ones fail."""

import json
import os
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from kincheck.problems import InputError, refuse
from kincheck.read.jsonc import parse_json
from kincheck.read.text import MEGABYTE, decode, read_bytes
from kincheck.results import BASELINED, STATUSES, Finding, Result

FORMAT_VERSION = 1
MAX_BYTES = 64 * MEGABYTE
_KEY = ("path", "design", "rule", "subject", "case")
_ROUNDING = 1e-5  # values are stored to six digits, so that no machine's last bit shows in a diff

_Key = tuple[Any, ...]  # the values of `_KEY`

_real_folder = lru_cache(maxsize=64)(os.path.realpath)


class Baseline:
    """Findings by file, rule, subject and case. Paths are relative to the baseline's own folder."""

    def __init__(self, path: str, must_exist: bool = True) -> None:
        self.folder = os.path.realpath(os.path.dirname(path))
        self.entries: dict[_Key, dict[str, Any]] = {}
        if must_exist or os.path.lexists(path):
            try:
                self.entries = {
                    tuple(entry.get(key) for key in _KEY): entry for entry in _read(path)
                }
            except InputError as error:
                raise InputError(error.problems, path) from None
        self._by_design: dict[tuple[str, str | None], list[_Key]] = {}
        for key in self.entries:
            self._by_design.setdefault(key[:2], []).append(key)
        self._names: dict[tuple[str, str], str] = {}
        self._counts: Counter[tuple[str, str]] = Counter()
        self._read_whole: dict[str, bool] = {}  # by path: whether every design in it was valid

    def _design(self, result: Result) -> tuple[str, str | None]:
        """A table's row is known by its name, and by its rank among the rows of that name."""
        folder, file = os.path.split(result.path)
        path = os.path.relpath(os.path.join(_real_folder(folder), file), self.folder)
        path = path.replace(os.sep, "/")
        if not result.part:
            return path, None
        if (path, result.part) not in self._names:
            name = (result.name or "").removesuffix(f" {result.part}")
            rank = self._counts[path, name] = self._counts[path, name] + 1
            self._names[path, result.part] = name if rank == 1 else f"{name} #{rank}"
        return path, self._names[path, result.part]

    def excuse(self, result: Result, statuses: Collection[str]) -> None:
        """Waive the findings of these statuses that are known and no worse."""
        design = self._design(result)
        for finding in result.findings:
            if finding.status in statuses:
                known = self.entries.get((*design, finding.rule, finding.subject, finding.case))
                if known and not _is_worse(finding, known):
                    finding.status, finding.waiver = "waived", BASELINED

    def record(self, result: Result, judged: Collection[str]) -> None:
        """Replace what is known of a design under the rules in `judged`."""
        design = self._design(result)
        self._read_whole[design[0]] = self._read_whole.get(design[0], True) and not result.problems
        if result.problems:
            return
        for key in self._by_design.pop(design, ()):
            if key[2] in judged:
                del self.entries[key]
        for finding in reversed(result.findings):  # the most urgent is written last
            if finding.status in ("error", "warning", "skipped"):
                key = *design, finding.rule, finding.subject, finding.case
                value = None if finding.value is None else float(f"{finding.value:.6g}")
                more = {"status": finding.status, "metric": finding.metric, "value": value}
                self.entries[key] = dict(zip(_KEY, key, strict=True)) | more

    def as_text(self) -> str:
        """Return the file, a finding a line, without those of files and rows that are gone."""
        paths = {key[0] for key in self.entries}
        present = {path for path in paths if os.path.exists(os.path.join(self.folder, path))}
        lines = [
            json.dumps({name: value for name, value in entry.items() if value is not None})
            for key, entry in sorted(
                self.entries.items(), key=lambda item: [k or "" for k in item[0]]
            )
            if key[0] in present
            and not (self._read_whole.get(key[0]) and key[:2] in self._by_design)
        ]
        body = ",".join(f"\n  {line}" for line in lines)
        return f'{{"kincheck_baseline": {FORMAT_VERSION}, "findings": [{body}\n]}}\n'


def _read(path: str) -> list[dict[str, Any]]:
    text = decode(read_bytes(path, MAX_BYTES))
    if text.count("{") + text.count("[") > 500_000 or text.count(",") > 4_000_000:
        raise refuse("the baseline is too large: the limit is 500,000 findings")
    document = parse_json(text, path)
    data = document.data
    version = data.get("kincheck_baseline") if isinstance(data, dict) else None
    if version is None:
        raise refuse("this is not a baseline; `lint --write-baseline` writes one", line=1)
    if type(version) is int and version > FORMAT_VERSION:
        message = f"format version {version} is newer than this kincheck reads; upgrade kincheck"
        raise document.placed(refuse(message, "/kincheck_baseline"))
    if not _is_plainly_valid(data):
        from kincheck.engine.schema_check import check_schema

        check_schema(document, "baseline")
    return data["findings"]


def _is_plainly_valid(data: dict[str, Any]) -> bool:
    """Recognise what `as_text` writes. jsonschema would take seconds over a large baseline."""
    texts = {*_KEY, "status", "metric"}
    return (
        data.keys() == {"kincheck_baseline", "findings"}
        and repr(data["kincheck_baseline"]) == repr(FORMAT_VERSION)
        and isinstance(data["findings"], list)
        and all(
            isinstance(entry, dict)
            and entry.keys() >= {"path", "rule", "subject", "status"}
            and entry["status"] in ("error", "warning", "skipped")
            and all(
                type(value) is str
                if key in texts
                else key == "value" and type(value) is float and abs(value) < 1e300
                for key, value in entry.items()
            )
            for entry in data["findings"]
        )
    )


def _is_worse(finding: Finding, known: dict[str, Any]) -> bool:
    if finding.status != known["status"]:
        # What can no longer be judged may hide anything.
        rank = STATUSES.index
        return finding.status == "skipped" or rank(finding.status) > rank(known["status"])
    old = known.get("value")
    if finding.metric != known.get("metric"):
        return True
    if old is None or finding.value is None or finding.limit is None:
        return old is not None
    failing_way = (finding.value > finding.limit) - (finding.value < finding.limit)
    return bool(failing_way * (finding.value - old) > _ROUNDING * abs(old) + 1e-9)

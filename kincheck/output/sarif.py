"""SARIF 2.1.0, with all that GitHub's code scanning requires."""

import json
import re
from typing import Any
from urllib.parse import quote

from kincheck import __version__
from kincheck.output.escaping import markdown, plain
from kincheck.output.summary import Summary
from kincheck.output.writer import INVALID, NOTE, Fingerprints, Writer, repository_path, sentence
from kincheck.problems import Problem
from kincheck.results import Finding, Result

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {"error": "error", "warning": "warning", "skipped": "note"}


def _message(text: str) -> dict[str, str]:
    """Braces would be placeholders, and brackets links."""
    return {
        "text": re.sub(r"[\\\[\]]", r"\\\g<0>", plain(text)).replace("{", "{{").replace("}", "}}")
    }


class SarifWriter(Writer):
    """Waived findings are left out, since code scanning would open alerts for them."""

    def start(self) -> None:
        self.stream.write(f'{{"$schema": "{_SCHEMA}", "version": "2.1.0", "runs": [{{"results": [')
        self.separator = "\n"
        self.fingerprint = Fingerprints()
        self.used: set[str] = set()

    def add(self, result: Result) -> None:
        path = repository_path(result.path)
        name = f"{result.name or result.part}: " if result.part else ""
        for problem in result.problems:
            mark = self.fingerprint(path, result, INVALID, problem.pointer)
            self._write(INVALID, "error", f"{name}{problem}", path, problem, mark)
        for note in result.notes:
            self._write(
                NOTE, "note", name + note, path, Problem(note), self.fingerprint(path, result, NOTE)
            )
        for finding in result.findings:
            if finding.status in _LEVELS:
                mark = self.fingerprint(path, result, finding.rule, finding.subject, finding.case)
                text = name + "Skipped: " * (finding.status == "skipped") + sentence(finding)
                self._write(finding.rule, _LEVELS[finding.status], text, path, finding, mark)

    def _write(
        self, rule: str, level: str, text: str, path: str, at: Finding | Problem, mark: str
    ) -> None:
        line, column = at.line or 1, at.column or 1
        region = {
            "startLine": line,
            "startColumn": column,
            "endLine": line,
            "endColumn": column + 1,
        }
        artifact = {"uri": quote(path, errors="surrogateescape")}
        entry = {
            "ruleId": rule,
            "level": level,
            "message": _message(text),
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
            "partialFingerprints": {"kincheckFinding/v1": mark},
        }
        self.stream.write(self.separator + json.dumps(entry))
        self.separator = ",\n"
        self.used.add(rule)

    def _descriptor(self, name: str) -> dict[str, Any]:
        title, reason, advice = (
            "The whole input can be read",
            "A file, or a part of one, is not a valid design.",
            "Correct the file.",
        )
        if rule := self.run.rules.get(name):
            title = rule.text("title") or name
            reason, advice = rule.text("reason") or title, rule.text("advice") or title
        return {
            "id": name,
            "shortDescription": _message(title[:500]),
            "fullDescription": _message(reason[:500]),
            "help": _message(advice)
            | {"markdown": markdown(advice).replace("{", "{{").replace("}", "}}")},
        }

    def finish(self, summary: Summary) -> None:
        rules = [self._descriptor(name) for name in sorted({*self.run.rules, *self.used})]
        rest = {
            "tool": {"driver": {"name": "kincheck", "version": __version__, "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "invocations": [{"executionSuccessful": summary.exit_code("none") == 0}],
        }
        self.stream.write(f"\n], {json.dumps(rest)[1:]}]}}\n")

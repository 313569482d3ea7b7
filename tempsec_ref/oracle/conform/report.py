"""The outcome of a conformance run, and its form for CI servers."""

import shlex
from collections.abc import Sequence
from hashlib import sha256
from itertools import chain
from typing import Literal
from xml.etree import ElementTree

from pydantic import StrictBool, StrictInt, StrictStr

from tempsec_ref.formats.files import Source, make_folder, write_bytes, write_text
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines
from tempsec_ref.model.errors import printable
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Problem
from tempsec_ref.oracle.conform.reproduce import Reproduction

Status = Literal["passed", "failed", "known failure", "unexpected pass"]


class CaseOutcome(Frozen):
    """One case. `message` says what went wrong, and `catches` what the vector is for."""

    name: StrictStr
    status: Status
    kind: StrictStr | None = None
    message: StrictStr | None = None
    catches: StrictStr | None = None


class Counterexample(Frozen):
    """A shrunk failure. `files` are instances, and `replay` is the command that plays them."""

    case: StrictStr
    kind: StrictStr
    items: StrictInt
    explanation: StrictStr
    stderr: StrictStr
    instance: StrictStr
    files: tuple[StrictStr, ...]
    replay: StrictStr


class Reach(Frozen):
    """How far one problem's cases went: the most items in one, and the most held at once."""

    problem: Problem
    cases: StrictInt = 0
    items: StrictInt = 0
    held: StrictInt = 0


class Conformance(Frozen):
    """A whole run. If it `stopped_early`, it failed, and `stop_reason` says how to go on."""

    passed: StrictBool
    stopped_early: StrictBool
    stop_reason: StrictStr | None = None
    reach: tuple[Reach, ...] = ()
    counterexamples: tuple[Counterexample, ...]
    cases: tuple[CaseOutcome, ...]

    def having(self, *statuses: Status) -> list[CaseOutcome]:
        """Return the cases with any of these statuses."""
        return [case for case in self.cases if case.status in statuses]


def save(found: Reproduction, folder: Source, flags: Sequence[str]) -> Counterexample:
    """Write a failure's instances. The `flags` and command are those that replay them."""
    files, text = [], ""
    for instance in found.instances:
        text = "".join(json_lines(instance_document(instance.model_copy(update={"seed": 0}))))
        # Named by content, so that no earlier counterexample is overwritten.
        path = (
            make_folder(folder) / f"{instance.problem}-{sha256(text.encode()).hexdigest()[:8]}.json"
        )
        write_text(path, [text])
        files.append(str(path))
    replays = chain.from_iterable(("--replay", file) for file in files)
    return Counterexample(
        case=found.name,
        kind=found.fault.kind,
        items=len(found.instances[-1].items),
        explanation=found.explanation,
        stderr=found.fault.stderr,
        instance=text,
        files=files,
        replay=shlex.join(["tempsec", "conform", *replays, *flags]),
    )


def write_junit(report: Conformance, target: Source) -> None:
    """Write JUnit XML, in which known failures count as skipped."""
    details = {
        each.case: f"{each.explanation}\nReplay: {each.replay}\n{each.stderr}"
        for each in report.counterexamples
    }
    suites = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        suites,
        "testsuite",
        name="tempsec conform",
        tests=str(len(report.cases)),
        failures=str(len(report.having("failed", "unexpected pass"))),
        errors="0",
        skipped=str(len(report.having("known failure"))),
    )
    for case in report.cases:
        element = ElementTree.SubElement(
            suite, "testcase", classname="tempsec", name=printable(case.name)
        )
        if case.status != "passed":
            tag = "skipped" if case.status == "known failure" else "failure"
            verdict = ElementTree.SubElement(
                element, tag, message=printable(case.message or case.status)
            )
            text = "\n".join(filter(None, (case.catches, details.get(case.name))))
            verdict.text = "\n".join(map(printable, text.splitlines()))
    write_bytes(target, [ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)])

"""The outcome of a conformance run, and its form for CI servers."""

from typing import Literal
from xml.etree import ElementTree

from pydantic import StrictBool, StrictInt, StrictStr

from tempsec_ref.formats.files import Source, write_bytes
from tempsec_ref.model.errors import printable
from tempsec_ref.model.frozen import Frozen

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


class Conformance(Frozen):
    """A whole run. If it `stopped_early`, it failed, and some cases were not played."""

    passed: StrictBool
    stopped_early: StrictBool
    counterexamples: tuple[Counterexample, ...]
    cases: tuple[CaseOutcome, ...]

    def having(self, *statuses: Status) -> list[CaseOutcome]:
        """Return the cases with any of these statuses."""
        return [case for case in self.cases if case.status in statuses]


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

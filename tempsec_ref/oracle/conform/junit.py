"""The outcome of a conformance run, in the form that CI servers read."""

from collections.abc import Sequence
from itertools import chain, repeat
from xml.etree import ElementTree

from tempsec_ref.formats.files import Source, write_bytes
from tempsec_ref.model.errors import printable
from tempsec_ref.oracle.conform.report import Conformance


def write_junit(report: Conformance, seconds: Sequence[float], target: Source) -> None:
    """Write JUnit XML, in which known failures count as skipped. The cases took these `seconds`."""
    details = {
        each.case: "\n".join((each.explanation, *each.sent, each.replay, each.stderr))
        for each in report.counterexamples
    }
    totals = {
        "tests": str(len(report.cases)),
        "failures": str(len(report.having("failed", "unexpected pass"))),
        "errors": "0",
        "time": f"{sum(seconds):.3f}",
    }
    suites = ElementTree.Element("testsuites", totals)
    skipped = str(len(report.having("known failure")))
    suite = ElementTree.SubElement(
        suites, "testsuite", totals, name="tempsec conform", skipped=skipped
    )
    for case, time in zip(report.cases, chain(seconds, repeat(0)), strict=False):
        element = ElementTree.SubElement(
            suite, "testcase", classname="tempsec", name=printable(case.name), time=f"{time:.3f}"
        )
        if case.status != "passed":
            tag = "skipped" if case.status == "known failure" else "failure"
            message = case.message or case.status
            verdict = ElementTree.SubElement(element, tag, message=printable(message))
            text = "\n".join(filter(None, (message, case.catches, details.get(case.name))))
            verdict.text = "\n".join(map(printable, text.splitlines()))
    write_bytes(target, [ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)])

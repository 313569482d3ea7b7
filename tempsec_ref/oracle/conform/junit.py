"""The outcome of a conformance run, in the form that CI servers read."""

from xml.etree import ElementTree

from tempsec_ref.formats.files import Source, write_bytes
from tempsec_ref.model.errors import printable
from tempsec_ref.oracle.conform.report import Conformance


def write_junit(report: Conformance, target: Source) -> None:
    """Write JUnit XML, in which known failures count as skipped."""
    details = {
        each.case: "\n".join((each.explanation, *each.sent, each.replay, each.stderr))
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

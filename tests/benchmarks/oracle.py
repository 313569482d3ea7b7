import subprocess
import sys
from functools import partial

from tempsec_ref import Selection
from tempsec_ref.oracle.cases import select_cases
from tempsec_ref.oracle.protocol import arrival_message, start_message
from tests.benchmarks.timing import at_most, command, seconds
from tests.support import ROOT


def conforming(_folder):
    candidate, messages = [sys.executable, ROOT / "spec" / "candidates" / "candidate.py"], []
    for case in select_cases(Selection()):
        messages.append(start_message(case.instance, "exact"))
        messages += (arrival_message(item, "exact") for item in case.instance.items)
    alone = partial(
        subprocess.run, candidate, input=b"".join(messages), capture_output=True, check=True
    )
    own, (whole, _) = seconds(alone), command("conform", "--", *candidate)
    basis = f"the candidate alone takes {own:.1f} s"
    yield at_most(
        "Default `conform` of the Python example", whole, max(15, round(10 * own)), basis, " s"
    )

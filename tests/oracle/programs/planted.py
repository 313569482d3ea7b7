"""Which of the bugs in `optimised.c` and `packing_bugs.py` some cases catch."""

import subprocess
from operator import ne
from pathlib import Path

from tempsec_ref import Selection
from tempsec_ref.oracle.conform.cases.sequence import select_cases
from tempsec_ref.oracle.protocol.ticks import TickedCase
from tests.oracle.programs.packing_bugs import BUGS, Right

NEED_BUDGETS = ("RoleSurvivesStart", "SpentBudgetLeavesTheLp")


def compiled(folder):
    subprocess.run(
        ["cc", "-O2", "-o", folder / "optimised", Path(__file__).with_name("optimised.c")],
        check=True,
    )
    return folder / "optimised"


def catches_in_slots(program, seed):
    """Tell for each bug whether a default run in `int64` catches it. The right one must pass."""
    cases = [
        TickedCase.of(it.instance) for it in select_cases(Selection(profile="int64", seed=seed))
    ]
    sent = b"".join(it.start() + b"".join(line for _, line in it.arrivals()) for it in cases)

    def printed(*words):
        return subprocess.run(
            [program, *words], input=sent, capture_output=True, check=False
        ).stdout

    right = printed()
    accepted = [line.endswith(b"true}") for line in right.splitlines()]
    assert accepted == [reply.accepted for case in cases for reply in case.right_replies()]
    return {bug: printed(bug) != right for bug in printed("list").decode().split()}


def catches_in_packing(seed):
    """Do the same for `packing`, with `--extension budgets` for the bugs that are about those."""
    caught = {}
    for extension in ([], ["budgets"]):
        selection = Selection(problem=["packing"], extension=extension, seed=seed)
        instances = [case.instance for case in select_cases(selection)]
        right = [list(Right().replies(each)) for each in instances]
        for name, bug in BUGS.items():
            if (name in NEED_BUDGETS) == bool(extension):
                played = zip(map(bug().replies, instances), right, strict=True)
                caught[name] = any(any(map(ne, *both)) for both in played)
    return caught

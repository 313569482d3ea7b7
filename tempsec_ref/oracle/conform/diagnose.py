"""Ask a failing program for enough answers to tell its mistake from those that look alike."""

from itertools import takewhile

from tempsec_ref.model.instances import extensions_of
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.cases.selection import Selection
from tempsec_ref.oracle.conform.cases.sequence import select_cases
from tempsec_ref.oracle.conform.judge import TRANSCRIBED_ITEMS, Judge
from tempsec_ref.oracle.diagnosis.mistakes import MODELLED_ITEMS, Transcript, likely_mistake

_FURTHER_CASES = 40
_FURTHER_SECONDS = 5.0


def diagnose(judge: Judge, failure: Transcript) -> str:
    """Name the likely mistake behind a failure, after playing some short cases to their end."""
    failed, replies = failure
    if len(replies) > MODELLED_ITEMS[failed.problem]:
        return ""
    short = Selection(
        problem=[failed.problem],
        extension=extensions_of(failed),
        interval=failed.interval,
        profile=judge.profile,
        cases=_FURTHER_CASES,
        max_items=TRANSCRIBED_ITEMS,
    )
    known = {each for each, replies in judge.transcripts if len(replies) == len(each.items)}
    cases = takewhile(lambda case: case.stage != "scale", select_cases(short))
    unknown = (case.instance for case in cases if case.instance not in known)
    judge.transcribe(unknown, Deadline.after(_FURTHER_SECONDS))
    others = [
        (each, replies) for each, replies in judge.transcripts if each.problem == failed.problem
    ]
    return likely_mistake([failure, *others])

"""Name a program's likely mistake, but only if one model of a mistake explains all its answers."""

from collections.abc import Sequence
from itertools import takewhile
from operator import eq

from tempsec_ref.model.instances import Instance, extensions_of
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.cases import Selection, select_cases
from tempsec_ref.oracle.conform.judge import TRANSCRIBED_ITEMS, Judge, Transcript
from tempsec_ref.oracle.conform.mistakes import MISTAKES, Rules

_MODELLED_ITEMS = {"identical": 100, "lengths": 100, "packing": 30}
"""The models are slow."""

_FURTHER_CASES = 40
_FURTHER_SECONDS = 5.0


def gather_evidence(judge: Judge, failed: Instance, length: int) -> list[Transcript]:
    """Play some short cases to their end, as many mistakes look alike at first."""
    if length > _MODELLED_ITEMS[failed.problem]:
        return []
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
    return [each for each in judge.transcripts if each[0].problem == failed.problem]


def likely_mistake(evidence: Sequence[Transcript]) -> str:
    """Name the mistake whose model gives all of these replies, if there is exactly one."""
    if any(len(replies) > _MODELLED_ITEMS[instance.problem] for instance, replies in evidence):
        return ""
    ordered = sorted(evidence, key=lambda each: len(each[1]) > TRANSCRIBED_ITEMS)
    fitting = [text for text, rules in MISTAKES.items() if _reproduces(rules, ordered)]
    return f"Likely mistake: {fitting[0]}" if len(fitting) == 1 else ""


def _reproduces(rules: Rules, evidence: Sequence[Transcript]) -> bool:
    return all(all(map(eq, replies, rules.replies(instance))) for instance, replies in evidence)

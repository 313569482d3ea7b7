"""A wrong decision in the paper's terms, and a mistake only if its model explains the answers."""

from collections.abc import Sequence
from itertools import takewhile
from operator import eq

from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import Decision
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.oracle.conform.cases import Selection, select_cases
from tempsec_ref.oracle.conform.judge import TRANSCRIBED_ITEMS, Judge, Transcript
from tempsec_ref.oracle.conform.mistakes import MISTAKES, Rules
from tempsec_ref.oracle.conform.protocol import Reply, reply_of
from tempsec_ref.runs.explain import explain_last

_MODELLED_ITEMS = {"identical": 100, "lengths": 100, "packing": 30}
"""The models are slow."""

_FURTHER_CASES = 40
_FURTHER_SECONDS = 5.0


def describe_wrong_reply(
    instance: Instance,
    decisions: Sequence[Decision],
    reply: Reply,
    evidence: Sequence[Transcript] | None,
) -> str:
    """Explain the last of the reference's decisions to someone who gave another reply.

    The `evidence` is what else they answered, or None if their answers cannot be relied on.
    """
    *earlier, decision = decisions
    lines = [
        f"Item {excerpt(decision.id)} was {reply}, and should be {reply_of(decision)}.",
        f"The reference reasons so. {explain_last(instance, decisions)}",
    ]
    own = instance, [*map(reply_of, earlier), reply]
    if evidence is not None and (mistake := _likely_mistake([own, *evidence])):
        lines.append(f"Likely mistake: {mistake}")
    return "\n".join(lines)


def gather_evidence(referee: Judge, failed: Instance, length: int) -> list[Transcript] | None:
    """Hear some short cases out, as many mistakes look alike up to their first wrong reply."""
    if length > _MODELLED_ITEMS[failed.problem]:
        return None
    short = Selection(
        problem=[failed.problem],
        interval=failed.interval,
        profile=referee.profile,
        cases=_FURTHER_CASES,
        max_items=TRANSCRIBED_ITEMS,
    )
    known = {each for each, replies in referee.transcripts if len(replies) == len(each.items)}
    cases = takewhile(lambda case: case.stage != "scale", select_cases(short))
    unknown = (case.instance for case in cases if case.instance not in known)
    referee.transcribe(unknown, Deadline.after(_FURTHER_SECONDS))
    return [each for each in referee.transcripts if each[0].problem == failed.problem]


def _likely_mistake(evidence: Sequence[Transcript]) -> str | None:
    """Return the mistake whose model gives all of these replies, if there is exactly one."""
    if any(len(replies) > _MODELLED_ITEMS[instance.problem] for instance, replies in evidence):
        return None
    ordered = sorted(evidence, key=lambda each: len(each[1]) > TRANSCRIBED_ITEMS)
    fitting = [text for text, rules in MISTAKES.items() if _reproduces(rules, ordered)]
    return fitting[0] if len(fitting) == 1 else None


def _reproduces(rules: Rules, evidence: Sequence[Transcript]) -> bool:
    return all(all(map(eq, replies, rules.replies(instance))) for instance, replies in evidence)

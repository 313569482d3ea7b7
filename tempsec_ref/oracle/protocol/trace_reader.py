"""Read a trace: the protocol's lines, with each arrival followed by its answer."""

from collections.abc import Iterator

from tempsec_ref.formats.log_lines import Fields
from tempsec_ref.formats.validation import validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.recorded_case import (
    EngineItem,
    RecordedCase,
    contracts_in,
    refuse_repeats,
)
from tempsec_ref.oracle.protocol.replies import AnswerMessage, Reply
from tempsec_ref.oracle.protocol.trace_lines import TraceLines

_TYPES = ("start", "arrival")


def read_trace(
    lines: TraceLines, profile: Profile | None = None, *, allows_defaults: bool = False
) -> Iterator[RecordedCase | tuple[EngineItem, Reply]]:
    """Yield each case as it starts, and then each of its items with the recorded reply.

    Without a `profile`, each `start` shows its own. A service may die at any byte, so the last
    arrival of a case may lack its answer, and the last line may be torn.
    """
    case, waiting = None, None
    torn_at = last_word_at = None  # the latter is another line that names the waiting item
    for message in lines:
        if message is None:
            torn_at = torn_at or lines.place
            lines.torn.add(lines.place)
        elif (kind := message.get("type")) == "start":
            _end_case(waiting, last_word_at, lines)
            case = RecordedCase(message, lines, profile, allows_defaults=allows_defaults)
            waiting = torn_at = last_word_at = None
            yield case
        elif not (kind == "arrival" or _has_our_fields(message)):
            lines.skip(message)
            if waiting is not None and message.get("id") == waiting.id:
                last_word_at = lines.place
        elif torn_at:
            raise InputError(
                f'{torn_at}: the JSON ends too early, and no new "start" follows, so a decision '
                "may be lost. Mend the line, or remove the rest of its case."
            )
        elif kind == "arrival" and case and waiting is None:
            waiting = case.add(message)
        elif kind is None and waiting is not None and "accepted" in message:
            yield waiting, _reply_in(message, waiting, lines)
            waiting = last_word_at = None
        else:
            _refuse_unreadable_answer(last_word_at)
            refuse_repeats(message, ["type"], lines.place)
            raise InputError(f"{lines.place}: {_misplaced(message, case, waiting)}.")
    _end_case(waiting, last_word_at, lines)
    if case is None:
        raise InputError(
            f'{lines.name}: there is no whole "start" line, so nothing was checked. '
            "Check the file, or the command before the pipe."
        )


def _has_our_fields(message: Fields) -> bool:
    return "accepted" in message or "arrival" in message or {"problem", "gamma"} <= message.keys()


def _end_case(waiting: EngineItem | None, last_word_at: str | None, lines: TraceLines) -> None:
    _refuse_unreadable_answer(last_word_at)
    if waiting is not None:
        lines.unanswered.add(excerpt(waiting.id))


def _refuse_unreadable_answer(place: str | None) -> None:
    """Refuse the last line on an item that got no answer, as it may have been meant for one."""
    if place is not None:
        raise InputError(
            f'{place}, field "accepted": it is missing, and no other line answers this item. '
            "Add it, or remove the line if it is no answer."
        )


def _reply_in(message: Fields, item: EngineItem, lines: TraceLines) -> Reply:
    accepted, options = message["accepted"], [each.option for each in contracts_in(item)]
    if type(accepted) is bool and message.get("id") == item.id and options == [None]:
        return Reply(accepted)
    refuse_repeats(message, AnswerMessage.model_fields, lines.place)
    answer = validate(AnswerMessage, message, lines.place)
    if answer.id != item.id:
        raise InputError(
            f"{lines.place}: this answers {excerpt(answer.id)}, and the arrival before it is "
            f"{excerpt(item.id)}. Record each answer right after its arrival."
        )
    if answer.accepted and answer.option not in options:
        raise InputError(
            f'{lines.place}, field "option": the item is accepted with none of its options. '
            f"Name one from 0 to {options[-1]}."
        )
    return Reply(True, answer.option) if answer.accepted else Reply(False)


def _misplaced(message: Fields, case: RecordedCase | None, waiting: EngineItem | None) -> str:
    kind = message.get("type")
    if kind not in (*_TYPES, None):
        return (
            f'the type {excerpt(str(kind))} is not known. Use "start" or "arrival", or none for '
            "an answer"
        )
    if case is None:
        return (
            'this is no "start" message. Begin the trace with one, or if the log was rotated, '
            "give its earlier file first"
        )
    if waiting is not None:
        return f"{excerpt(waiting.id)} has no answer. Record one right after each arrival"
    return 'this has no "type", and no arrival waits for an answer. Add its type, or remove it'

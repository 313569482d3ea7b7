"""Failures on a terminal: a screenful at most, with the rest in files."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import indent

from tempsec_ref.cli.output import say
from tempsec_ref.formats.files import write_text
from tempsec_ref.formats.wording import counted
from tempsec_ref.oracle.conform.counterexamples import Counterexample

SCREENFUL = 42
"""The lines that all counterexamples share."""

_FRAME = 6
_WIDTH = 400


def say_counterexample(found: Counterexample, room: int = SCREENFUL) -> None:
    """Print a failure in about `room` lines. If that cuts its stderr, save the whole beside it."""
    explanation, logged = found.explanation.splitlines(), found.stderr.splitlines()
    start, *arrivals = found.sent
    room = max(room - _FRAME - len(explanation), 3)
    for_log = min(len(logged), room // 2)
    shown = _last(arrivals, room - for_log - bool(for_log), found.items)
    lines = [*explanation, "It was sent these lines:", f"  {start}", *shown]
    if for_log:
        lines += ["The end of its stderr:", *_last(logged, for_log, len(logged))]
    saved = found.files[-1]
    if len(logged) > for_log:
        write_text(log := Path(saved).with_suffix(".txt"), [f"{found.stderr}\n"])
        saved += f", with the end of its stderr in {log}"
    say(f"{found.kind.capitalize()} in {found.case}, on {counted(found.items, 'item')}:")
    say(indent("\n".join(map(_narrowed, lines)), "  "))
    replay = f" Replay it with:\n  {found.replay}" if found.replay else ""
    say(f"  Saved as {saved}.{replay}\n")


def _last(lines: Sequence[str], room: int, total: int) -> list[str]:
    """Return the end of `total` lines, of which these are the last."""
    if total > min(room, len(lines)) and room > 1:
        lines = lines[1 - room :]
        lines = [f"... {total - len(lines):,} more, and then:", *lines]
    return [f"  {line}" for line in lines[-max(room, 1) :]]


def _narrowed(line: str) -> str:
    return line if len(line) <= _WIDTH else f"{line[:_WIDTH]}..."

"""Find the protocol's lines among all else that a service logs.

A line is skipped only if nothing in it looks like ours, so that skipping hides no decision.
"""

import re
from codecs import BOM_UTF8, getincrementaldecoder
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tempsec_ref.formats.files import Source
from tempsec_ref.formats.jq import JQ_ROUNDS, find_within, jq_path
from tempsec_ref.formats.limits import MAX_LINE_BYTES
from tempsec_ref.formats.log_files import LogFile
from tempsec_ref.formats.log_lines import Fields, ends_early, fault_in, split_line
from tempsec_ref.formats.text import form_of_unicode, packaging_of
from tempsec_ref.formats.wording import counted
from tempsec_ref.model.errors import InputError

# A key may be in single quotes, or escaped within another string.
_OUR_KEY = re.compile(
    r"""["'](?:accepted|arrival|gamma)\\*["']\s*:"""
    r"""|["']type\\*["']\s*:\s*\\*["'](?:start|arrival)\b"""
    r"""|[{,] ?(?:accepted|arrival|gamma): """
)
_OUR_OPENING = re.compile(r'\{\s*"(?:type|id)"')
_KEYS_OF_MESSAGES = ({"problem", "gamma"}, {"id", "arrival", "type"}, {"id", "accepted"})
_LONGEST_KEY = 64


@dataclass(slots=True)
class Omitted:
    """How many things of one kind were not judged, and where the first is."""

    count: int = 0
    first: str = ""

    def add(self, place: str) -> None:
        """Count one more."""
        self.count, self.first = self.count + 1, self.first or place

    def said(self, noun: str, fate: str) -> list[str]:
        """Return a sentence on them, or none if there are none."""
        return [f"{counted(self.count, noun)} {fate} (first: {self.first})."] if self.count else []


class TraceLines:
    """Yields the JSON object of each line of some files, and None where a line of ours is torn.

    The files are one log, so a case or even a line may go on in the next.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._files = [LogFile(source) for source in sources]
        self.file, self.name = self._files[0], ", ".join(each.name for each in self._files)
        self.skipped, self.torn, self.unanswered = Omitted(), Omitted(), Omitted()

    @property
    def place(self) -> str:
        """Where the latest line is."""
        return self.file.place

    def __iter__(self) -> Iterator[Fields | None]:
        """Read on only when the next object is asked for."""
        unfinished = b""
        for file in self._files:
            self.file = file
            for piece in (pieces := iter(file)):
                line, unfinished = unfinished + piece.removeprefix(BOM_UTF8), b""
                if len(line) > MAX_LINE_BYTES:
                    self._skip_long(line, pieces)
                elif not line.endswith(b"\n") and ends_early(_text_of(line)):
                    self._refuse_binary(unfinished := line)
                else:
                    yield from self._objects_in(line)
            if file.is_cut_off or (unfinished and file is self._files[-1]):
                unfinished = b""
                yield None

    def left_out(self) -> Iterator[str]:
        """Say how many lines were not read as messages."""
        yield from self.skipped.said("line", "skipped, as no part of the protocol")
        yield from self.torn.said("line", "cut off, and not judged")

    def skip(self, fields: Fields) -> None:
        """Count an object that is no message, unless it holds one."""
        if found := find_within(fields, _is_message):
            path, wrapped = found
            field, is_text = jq_path(path), isinstance(wrapped, str)
            # Docker splits a long line, and keeps the newline with its last piece.
            command = f"jq -j '{field}'"
            if not (is_text and str(wrapped).endswith("\n")):
                command = f"""jq -Rrc '(sub("^[^{{]*"; "") | fromjson? | {field}?) // .'"""
            cause = f"the messages are inside the field {field}"
            raise self._unread(cause, command, "" if is_text else JQ_ROUNDS)
        self.skipped.add(self.place)

    def _objects_in(self, line: bytes) -> Sequence[Fields | None]:
        try:
            text, is_text = line.decode(), True
        except UnicodeDecodeError:
            text, is_text = _text_of(line), False
        prefix, fields = split_line(text) or (text, None)
        if not prefix and is_text:
            return (fields,) if fields is not None else ()
        self._refuse_binary(line)
        if fields is not None and not is_text and "\ufffd" in text[len(prefix) :]:
            prefix, fields = text, None
        if not _looks_like_ours(prefix):
            if fields is None and text.strip():
                self.skipped.add(self.place)
            return (fields,) if fields is not None else ()
        # A service that starts again may go on in the line that it had left unfinished.
        if fields is not None and fields.get("type") == "start":
            if ends_early(prefix):
                return None, fields
            if (earlier := split_line(prefix)) and not _looks_like_ours(earlier[0]):
                return earlier[1], fields
        if ends_early(text):
            return (None,)
        raise self._malformed(text, is_text=is_text)

    def _malformed(self, text: str, *, is_text: bool) -> InputError:
        if not is_text:
            return InputError(f"{self.place}: the bytes are not UTF-8. Write the log in UTF-8.")
        if "}\r{" in text:
            return self._unread("the lines end in a carriage return alone", r"tr '\r' '\n'")
        if re.match(r'\s*(?:"|\[\s*\{)', text):
            cause = "the JSON is indented or in a list, and a trace has one message on each line"
            return self._unread(cause, "jq -c 'arrays[], objects'", JQ_ROUNDS)
        return fault_in(text, self.place)

    def _skip_long(self, line: bytes, pieces: Iterator[bytes]) -> None:
        """Read a line to its end without keeping it."""
        self._refuse_binary(line)
        while not _OUR_KEY.search(_text_of(line)):
            if line.endswith(b"\n") or not (piece := next(pieces, b"")):
                return self.skipped.add(self.place)
            line = line[-_LONGEST_KEY:] + piece
        raise InputError(
            f"{self.place}: the line is over the limit of {MAX_LINE_BYTES:,} bytes. "
            "Write one message on each line."
        )

    def _refuse_binary(self, line: bytes) -> None:
        if self.file.number == 1 and (packaging := packaging_of(line)):
            command = self.file.piped_through(packaging.command, needs_path=packaging.needs_path)
            raise InputError(f"{self.file.name}: the file is {packaging.name}. {_run(command)}")
        if b"\0" not in line:
            return
        is_hole = self.file.number > 1 or bytes(8) in line
        if not is_hole and (form := form_of_unicode(line).upper()) != "UTF-8":
            command = f"iconv -f {form.replace('-LE', 'LE').replace('-BE', 'BE')} -t UTF-8"
            raise self._unread(f"the text is {form}, not UTF-8", command)
        cause = "the line has NUL bytes, as a crash or a rotation by truncating can leave"
        raise self._unread(cause, r"tr -d '\000'")

    def _unread(self, cause: str, command: str, caution: str = "") -> InputError:
        remedy = _run(self.file.piped_through(command))
        return InputError(f"{self.place}: {cause}. {f'{caution} {remedy}'.strip()}")


def _run(command: str) -> str:
    return f"Read it like this:\n  {command} | tempsec verify --trace -"


def _text_of(line: bytes) -> str:
    """Decode what can be, and leave out half a character at the end."""
    return getincrementaldecoder("utf-8")("replace").decode(line)


def _looks_like_ours(text: str) -> bool:
    if _OUR_KEY.search(text) or _OUR_OPENING.match(text):
        return True
    return bool(_OUR_OPENING.search(text)) and ends_early(text)


def _is_message(value: object) -> bool:
    if isinstance(value, dict):
        return any(keys <= value.keys() for keys in _KEYS_OF_MESSAGES)
    return isinstance(value, str) and _OUR_KEY.search(value) is not None

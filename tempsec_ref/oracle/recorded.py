"""A result as another program wrote it. Only `accepted` is needed."""

from collections.abc import Container, Mapping

from immutabledict import immutabledict
from pydantic import Field, StrictInt, StrictStr, field_validator

from tempsec_ref.formats.files import Source, name_of, read_bytes
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.text import decode
from tempsec_ref.formats.validation import check_format, validate
from tempsec_ref.lp.certificate import StoredCertificate
from tempsec_ref.model.choices import Choices, choices_from
from tempsec_ref.model.frozen import Entries, Flag, FrozenMap, Lenient, Name
from tempsec_ref.model.number_fields import Computed
from tempsec_ref.offline.results import Hindsight

_FORMATS = ("tempsec-result/1", "tempsec-optimum/1", "tempsec-vector/1", "tempsec/1")


class RecordedDecision(Lenient):
    """What a program says of one item. Each field that is present is checked."""

    id: Name
    tentative: Flag | None = None
    feasible: Flag | None = None
    accepted: Flag | None = None
    option: StrictInt | None = None


class RecordedReason(Lenient):
    """The numbers behind a decision, in whichever algorithm."""

    rank: Computed | None = None
    cutoff: Computed | None = None
    shares: tuple[Computed, ...] | None = None
    coin: Computed | None = None
    length: Computed | None = None
    budget: Computed | None = None


class RecordedBlocker(Lenient):
    """What keeps an item from fitting."""

    resource: StrictStr | None = None
    load: Computed | None = None
    limit: Computed | None = None
    holders: tuple[StrictStr, ...] | None = None


class ReasonedDecision(RecordedDecision):
    """A decision with its grounds. Grounds in another form, such as words, are not read."""

    reason: RecordedReason | None = None
    blocker: RecordedBlocker | None = None

    @field_validator("reason", "blocker", mode="before")
    @classmethod
    def _only_objects(cls, given: object) -> object:
        return given if isinstance(given, Mapping) else None


class RecordedResult(Lenient):
    """What a program says of a run. Programs may add fields of their own, which are not checked."""

    accepted: Entries[Name]
    options: FrozenMap[StrictInt] = Field(default_factory=immutabledict)
    value: Computed | None = None
    decisions: Entries[ReasonedDecision] | None = None
    certificates: Entries[StoredCertificate] | None = None

    def choices(self) -> Choices:
        """Return the accepted ids with their options, which the decisions may also name."""
        named = {each.id: each.option for each in self.decisions or () if each.option is not None}
        return choices_from(self.accepted, {**named, **self.options})


class BlankResult(RecordedResult):
    """A file with nothing in it. That accepts no item, but a program that died leaves it too."""


def load_result(source: Source, ids: Container[str] = ()) -> RecordedResult | Hindsight:
    """Read what `run` or `optimum` wrote, any JSON object with `accepted`, or one id a line.

    The instance's `ids` are needed only to tell JSON from an id that starts with a bracket.
    """
    name = name_of(source)
    document = _document(text := decode(read_bytes(source), name), name, ids)
    if not text.strip() and not document["accepted"]:
        return BlankResult(accepted=())
    if document.get("format") == "tempsec-optimum/1":
        return validate(Hindsight, document, name)
    return validate(RecordedResult, document, name)


def parse_result(text: str, name: str, ids: Container[str]) -> RecordedResult:
    """Read any JSON object with `accepted`, or one id a line."""
    return validate(RecordedResult, _document(text, name, ids), name)


def _document(text: str, name: str, ids: Container[str]) -> Mapping[str, object]:
    # Not splitlines(), which also breaks at characters that an id may hold.
    lines = [line.removesuffix("\r") for line in text.split("\n")]
    listed = [line for line in lines if line.strip() or line in ids]
    if not text.lstrip().startswith(("{", "[")) or all(line in ids for line in listed):
        return {"accepted": listed}
    data = parse_json(text, name)
    return {"accepted": data} if isinstance(data, list) else check_format(data, name, _FORMATS)

"""A result as another program wrote it. Only `accepted` is needed."""

from immutabledict import immutabledict
from pydantic import ConfigDict, Field, StrictBool, StrictInt

from tempsec_ref.formats.files import Source, name_of
from tempsec_ref.formats.json_text import read_json
from tempsec_ref.formats.validation import check_format, validate
from tempsec_ref.lp.certificate import Certificate
from tempsec_ref.model.choices import Choices, choices_from
from tempsec_ref.model.frozen import Frozen, FrozenMap, Name
from tempsec_ref.model.numbers import Computed
from tempsec_ref.offline.results import Hindsight

_FORMATS = ("tempsec-result/1", "tempsec-optimum/1", "tempsec-vector/1", "tempsec/1")


class RecordedDecision(Frozen):
    """What a program says of one item. Each field that is present is checked."""

    model_config = ConfigDict(extra="ignore")

    id: Name
    tentative: StrictBool | None = None
    feasible: StrictBool | None = None
    accepted: StrictBool | None = None
    option: StrictInt | None = None


class RecordedResult(Frozen):
    """What a program says of a run. Programs may add fields of their own, which are not checked."""

    model_config = ConfigDict(extra="ignore")

    accepted: tuple[Name, ...]
    options: FrozenMap[StrictInt] = Field(default_factory=immutabledict)
    value: Computed | None = None
    decisions: tuple[RecordedDecision, ...] | None = None
    certificates: tuple[Certificate, ...] | None = None

    def choices(self) -> Choices:
        """Return the accepted ids with their options, which the decisions may also name."""
        named = {each.id: each.option for each in self.decisions or () if each.option is not None}
        return choices_from(self.accepted, {**named, **self.options})


def load_result(source: Source) -> RecordedResult | Hindsight:
    """Read what `run` or `optimum` wrote, or any JSON object with `accepted`."""
    name = name_of(source)
    document = check_format(read_json(source), name, _FORMATS)
    if document.get("format") == "tempsec-optimum/1":
        return validate(Hindsight, document, name)
    return validate(RecordedResult, document, name)

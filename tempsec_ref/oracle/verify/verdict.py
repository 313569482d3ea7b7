"""What `verify` finds."""

from pydantic import StrictBool, StrictStr

from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.numbers import Computed
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.offline.results import Bounds


class Verdict(Frozen):
    """`findings` say what is wrong, or if the result `passed`, what was checked."""

    passed: StrictBool
    findings: tuple[StrictStr, ...]
    value: Computed | None = None
    optimum: Bounds | None = None
    decided_by: DecidedBy = "tested"

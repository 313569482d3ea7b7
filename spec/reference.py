"""What the theorems are about. `python -m spec.reference` saves the code's translation."""

from pathlib import Path

from spec.translator.definitions import translate
from tempsec_ref.formats.files import write_text
from tempsec_ref.proved.checkers.lp import find_flaws
from tempsec_ref.proved.checkers.optimum import supported_range
from tempsec_ref.proved.checkers.program import (
    offers_in_tie_order,
    packing_program,
    shares_by_contract,
)
from tempsec_ref.proved.contracts import Setting, uniform
from tempsec_ref.proved.engine.packing import decide_packing
from tempsec_ref.proved.engine.slots import decide_identical, decide_lengths, no_history
from tempsec_ref.proved.reference.identical import scale_identical
from tempsec_ref.proved.reference.lengths import scale_lengths
from tempsec_ref.proved.reference.packing import scale_packing

PROOFS = Path(__file__).with_name("proofs")
STATEMENT_FILES = (PROOFS / "Statements.v", *sorted(PROOFS.glob("statements/*.v")))

_ROOTS = {
    "Reference": (scale_identical, scale_lengths, scale_packing, vars(Setting)["turns"].fget),
    "Engine": (uniform, no_history, decide_identical, decide_lengths, decide_packing),
    "Checkers": (
        offers_in_tie_order,
        packing_program,
        find_flaws,
        shares_by_contract,
        supported_range,
    ),
}


def translation() -> dict[str, str]:
    """Translate the source as it is now, into a Coq module of each name."""
    return translate(_ROOTS)


if __name__ == "__main__":
    for module, text in translation().items():
        write_text(PROOFS / f"{module}.v", [text])

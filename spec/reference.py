"""The functions that the theorems are about. `python -m spec.reference` saves their translation."""

from pathlib import Path

from spec.translator.definitions import translate
from tempsec_ref.formats.files import write_text
from tempsec_ref.proved.contracts import Setting
from tempsec_ref.proved.reference.identical import scale_identical
from tempsec_ref.proved.reference.lengths import scale_lengths
from tempsec_ref.proved.reference.packing import scale_packing

PROOFS = Path(__file__).with_name("proofs")
STATEMENT_FILES = (PROOFS / "Statements.v", *sorted(PROOFS.glob("statements/*.v")))
TRANSLATION = "Reference.v"


def translation() -> str:
    """Translate the source as it is now."""
    return translate((scale_identical, scale_lengths, scale_packing, vars(Setting)["turns"].fget))


if __name__ == "__main__":
    write_text(PROOFS / TRANSLATION, [translation()])

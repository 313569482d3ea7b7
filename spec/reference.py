"""The functions that the theorems are about. `python -m spec.reference` saves their translation."""

from pathlib import Path

from spec.translator.definitions import translate
from tempsec_ref.algorithms.identical import scale_identical
from tempsec_ref.algorithms.lengths import scale_lengths
from tempsec_ref.algorithms.packing import scale_packing
from tempsec_ref.formats.files import write_text
from tempsec_ref.model.contracts import Setting

PROOFS = Path(__file__).with_name("proofs")
TRANSLATION = "Reference.v"


def translation() -> str:
    """Translate the source as it is now."""
    return translate((scale_identical, scale_lengths, scale_packing, vars(Setting)["turns"].fget))


if __name__ == "__main__":
    write_text(PROOFS / TRANSLATION, [translation()])

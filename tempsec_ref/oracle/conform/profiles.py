"""Which instances each profile can carry."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from pydantic import BaseModel

from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.conform.int64 import fits_int64
from tempsec_ref.oracle.conform.margins import safe_length
from tempsec_ref.oracle.conform.protocol import CRASH, Profile


def admits(profile: Profile, instance: Instance) -> bool:
    """Tell whether a right program of the profile must get the whole instance right."""
    if profile == "float":
        return safe_length(instance) == len(instance.items)
    return profile == "exact" or fits_int64(instance)


def remark_on_numbers(instance: Instance, kind: str) -> str:
    """Point to the other profiles if long numbers may be why an exact case has this fault."""
    bits = max(max(each.numerator, each.denominator) for each in _fractions(instance)).bit_length()
    if bits < (32 if kind == CRASH else 64):
        return ""
    return (
        f"This case has a number of {bits} bits. The exact profile needs integers of any length. "
        "For fixed widths, use --profile int64 or --profile float."
    )


def _fractions(value: object) -> Iterator[Fraction]:
    if isinstance(value, Fraction):
        yield value
    elif isinstance(value, BaseModel):
        yield from _fractions(vars(value))
    elif isinstance(value, Mapping | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from _fractions(part)

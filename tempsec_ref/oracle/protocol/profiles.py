"""Which instances each profile can carry."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from pydantic import BaseModel

from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.protocol.int64 import JSON_MAX, fits_int64, horizon_of, with_whole_values
from tempsec_ref.oracle.protocol.margins import safe_length
from tempsec_ref.oracle.protocol.messages import whole_instance
from tempsec_ref.oracle.protocol.replies import CRASH
from tempsec_ref.proved.contracts import Number

TOO_LONG_FOR_INT64 = (
    "--profile int64: these numbers do not fit into 64 bits once all are whole. "
    "Round them to fewer digits, or use --profile exact."
)


def for_profile(instance: Instance, profile: Profile) -> Instance:
    """Return an instance as it is sent, with the same decisions, or refuse it."""
    if profile == "float":
        whole_instance(instance, profile)  # refuses a number that is too large for a double
    if profile != "int64":
        return instance
    if instance.problem == "packing" or instance.arrival_cdf:
        raise InputError(
            "--profile int64 has no packing problem and no arrival curve. Use float or exact."
        )
    if not fits_int64(whole := with_whole_values(instance)):
        raise InputError(TOO_LONG_FOR_INT64)
    return whole


def admits(profile: Profile, instance: Instance) -> bool:
    """Tell whether a right program of the profile must get the whole instance right."""
    if profile == "float":
        return safe_length(instance) == len(instance.items)
    return profile == "exact" or fits_int64(instance)


def remark_on_numbers(instance: Instance, profile: Profile, kind: str) -> str:
    """Say so if long numbers may be why a case has this kind of fault."""
    if profile == "int64" and _largest_sent(instance) > JSON_MAX:
        return "This case has an integer above 2⁵³. A JSON reader must not turn it into a double."
    if profile != "exact":
        return ""
    bits = max(max(each.numerator, each.denominator) for each in _fractions(instance)).bit_length()
    if bits < (32 if kind == CRASH else 64):
        return ""
    return (
        f"This case has a number of {bits} bits. The exact profile needs integers of any length. "
        "For fixed widths, use --profile int64 or --profile float."
    )


def _largest_sent(instance: Instance) -> Number:
    """Return the largest of the numbers that `int64` sends. No time is above the horizon."""
    values = (contract.value for offer in instance.offers() for contract in offer)
    return max(horizon_of(instance), *instance.setting.capacities.values(), *values)


def _fractions(value: object) -> Iterator[Fraction]:
    if isinstance(value, Fraction):
        yield value
    elif isinstance(value, BaseModel):
        yield from _fractions(vars(value))
    elif isinstance(value, Mapping | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from _fractions(part)

"""Which instances a program with numbers of a fixed width can be sent."""

from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import Instance
from tempsec_ref.oracle.conform.int64 import fits_int64, with_whole_values
from tempsec_ref.oracle.conform.protocol import Profile, whole_instance

TOO_LONG_FOR_INT64 = (
    "--profile int64: these numbers do not fit into 64 bits once all are whole. "
    "Round them to fewer digits, or use --profile exact."
)


def for_profile(instance: Instance, profile: Profile) -> Instance:
    """Return an instance as it is sent, with the same decisions, or refuse it."""
    if profile == "float":
        try:
            whole_instance(instance, profile)
        except OverflowError:
            raise InputError(
                "--profile float: a number is too large for a double. "
                "Use a larger unit, or --profile exact."
            ) from None
    if profile != "int64":
        return instance
    if instance.problem == "packing" or instance.arrival_cdf:
        raise InputError(
            "--profile int64 has no packing problem and no arrival curve. Use float or exact."
        )
    if not fits_int64(whole := with_whole_values(instance)):
        raise InputError(TOO_LONG_FOR_INT64)
    return whole

"""Instance files, in the format `tempsec/1`."""

import re
from collections.abc import Iterable, Iterator
from math import lcm

from tempsec_ref.formats.files import Source, name_of, write_text
from tempsec_ref.formats.json_text import (
    has_too_long_a_list,
    json_lines,
    parse_json,
    read_text,
    to_plain,
)
from tempsec_ref.formats.limits import (
    MAX_DENOMINATOR_DIGITS,
    MAX_ITEMS,
    MAX_PACKING_DENOMINATOR_DIGITS,
)
from tempsec_ref.formats.validation import check_format, validate
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import (
    INSTANCE_TYPES,
    Instance,
    LengthsInstance,
    PackingInstance,
    expect_instance,
)
from tempsec_ref.proved.contracts import Number

# Deeper lists are left to the limit on nesting.
_ITEM_IS_NO_OBJECT = re.compile(r'"items"\s*:\s*\[\s*(?:["0-9-]|\[(?!\s*\[))')
_PROBLEMS = '"identical", "packing" or "lengths"'
_REQUIRED = {
    "format": '"format": "tempsec/1"',
    "problem": f'"problem": {_PROBLEMS}',
    "items": '"items", even if it is []',
}


def load(source: Source) -> Instance:
    """Read an instance file or an exported vector; "-" is standard input. Raises `InputError`."""
    name = name_of(source)
    return instance_from(parse_json(read_instance_text(source), name), name)


def read_instance_text(source: Source) -> str:
    """Read a file, and refuse it before it is parsed if it has too many items, or no objects."""
    text, name = read_text(source), name_of(source)
    check_lists(text, name)
    if _ITEM_IS_NO_OBJECT.search(text):
        raise InputError(f"{name}, item 1: an object is needed here. Write it in {{braces}}.")
    return text


def save(instance: Instance, target: Source) -> None:
    """Write an instance file, all or nothing. `load` gives back an equal instance."""
    expect_instance(instance)
    check_limits(instance, name_of(target))
    write_text(target, json_lines(instance_document(instance)))


def instance_from(data: object, name: str) -> Instance:
    """Validate parsed JSON as an instance, or as a vector that holds one."""
    if isinstance(data, dict) and data.get("format") == "tempsec-vector/1":
        if "instance" not in data:
            raise InputError(f'{name}, field "instance": it is missing. Export the vector again.')
        data, name = data["instance"], f'{name}, in "instance"'
    document = check_format(data, name, ["tempsec/1"])
    for field, wanted in _REQUIRED.items():
        if field not in document:
            raise InputError(f'{name}, field "{field}": it is missing. An instance has {wanted}.')
    problem, items = document["problem"], document["items"]
    if not isinstance(problem, str) or problem not in INSTANCE_TYPES:
        raise InputError(
            f'{name}, field "problem": {excerpt(str(problem))} is not known. Use {_PROBLEMS}.'
        )
    check_count(len(items) if isinstance(items, list) else 0, name)
    instance = validate(INSTANCE_TYPES[problem], document, name)
    check_limits(instance, name)
    return instance


def instance_document(instance: Instance) -> dict[str, object]:
    """Return an instance as JSON values, without the fields that have their default."""
    settings = instance.model_dump(mode="json", exclude={"items"}, exclude_defaults=True)
    heading = {"format": instance.format, "problem": instance.problem}
    return {**heading, **settings, "items": map(to_plain, instance.items)}


def instance_text(instance: Instance) -> str:
    """Return what `save` writes."""
    return "".join(json_lines(instance_document(instance)))


def check_count(items: int, name: str) -> None:
    """Refuse more items than the limit."""
    if items > MAX_ITEMS:
        raise InputError(
            f"{name}: there are more than the limit of {MAX_ITEMS:,} items. Split them up."
        )


def check_lists(text: str, name: str) -> None:
    """Do the same for JSON text."""
    if has_too_long_a_list(text):
        check_count(MAX_ITEMS + 1, name)


def check_limits(instance: Instance, name: str) -> None:
    """Refuse an instance whose exact sums would be too long to work with."""
    check_count(len(instance.items), name)
    for field, numbers in _summed_fields(instance):
        check_denominators({number.denominator for number in numbers}, field, name, instance)


def check_denominators(denominators: Iterable[int], field: str, name: str, of: Instance) -> None:
    """Refuse denominators whose common multiple has too many digits for an instance's problem."""
    digits = MAX_PACKING_DENOMINATOR_DIGITS if of.problem == "packing" else MAX_DENOMINATOR_DIGITS
    common, ceiling = 1, 10**digits
    for denominator in denominators:
        common = lcm(common, denominator)
        if common >= ceiling:
            raise InputError(
                f'{name}, field "{field}": the denominators have a common multiple over the '
                f"limit of {digits:,} digits. Round the numbers to a fixed number of decimals."
            )


def _summed_fields(instance: Instance) -> Iterator[tuple[str, Iterable[Number]]]:
    if isinstance(instance, PackingInstance):
        options = [option for item in instance.items for option in item.alternatives]
        yield "value", (option.value for option in options)
        yield "demand", (amount for option in options for amount in option.demand.values())
        yield "duration", (item.duration for item in instance.items if item.duration)
        return
    yield "value", (item.value for item in instance.items)
    if isinstance(instance, LengthsInstance):
        yield "duration", (item.duration for item in instance.items)

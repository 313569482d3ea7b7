"""Which items, and which of their options, someone accepted."""

from collections.abc import Iterable, Mapping

from tempsec_ref.model.errors import InputError, excerpt, unexpected
from tempsec_ref.model.instances import Instance
from tempsec_ref.proved.contracts import Contract

Choices = Mapping[str, int | None]
"""From each accepted id to its option, or to None for an item without options."""


def ids_in(name: str, given: Iterable[str]) -> list[str]:
    """Return an argument's ids. One id alone would be taken for its letters."""
    ids = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [None]
    if not all(isinstance(each, str) for each in ids):
        remedy = "Pass a list of ids, each a string, or a Schedule. load_result(path) reads a file"
        raise unexpected(name, given, remedy)
    return [str(each) for each in ids]


def choices_from(accepted: Iterable[str], options: Mapping[str, int]) -> Choices:
    """Pair accepted ids with their options."""
    choices: dict[str, int | None] = {}
    for item_id in accepted:
        if item_id in choices:
            raise InputError(f'field "accepted": {excerpt(item_id)} is listed twice. List it once.')
        choices[item_id] = options.get(item_id)
    return choices


def contracts_of(instance: Instance, choices: Choices) -> list[Contract]:
    """Look up the chosen contracts, in decision order."""
    offers = {offer[0].id: offer for offer in instance.offers(only=choices)}
    for item_id, option in choices.items():
        if item_id not in offers:
            raise InputError(
                f'field "accepted": the instance has no item {excerpt(str(item_id))}. '
                "Check that the two belong together, and that ids are strings."
            )
        allowed = [contract.option for contract in offers[item_id]]
        if option not in allowed:
            last = allowed[-1]
            remedy = "Name none, as it has none" if last is None else f"Name one from 0 to {last}"
            raise InputError(
                f'field "options": {option} is no option of {excerpt(item_id)}. {remedy}.'
            )
    return [offer[choices[item_id] or 0] for item_id, offer in offers.items()]

"""A Python policy as a player for the oracle's judge."""

import traceback
from collections.abc import Iterable, Iterator

from tempsec_ref.experiments.policies.interface import PolicyMaker
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item, Option, PackingItem
from tempsec_ref.model.numbers import is_boolean
from tempsec_ref.model.results import Decision
from tempsec_ref.oracle.conform.judge import Fault
from tempsec_ref.oracle.protocol.replies import BAD_ANSWER, CRASH, ProtocolError, Reply, acceptance


class InProcess:
    """Makes a new policy for each instance. What it raises is a crash."""

    def __init__(self, make: PolicyMaker) -> None:
        self._make = make
        self.stderr_tail = ""

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Offer each item once the one before it is answered."""
        return self.offer_each(with_items(instance, ()), instance.items)

    def offer_each(self, parameters: Instance, items: Iterable[Item]) -> Iterator[Reply]:
        """Do the work of `replies`, for items that need not be part of an instance."""
        self.stderr_tail = ""
        try:
            policy = self._make(parameters)
            for item in items:
                yield reply_to(item, policy.offer(item))
        except ProtocolError:
            raise
        except Exception as error:
            self.stderr_tail = traceback.format_exc().strip()
            raise ProtocolError(CRASH, f"It raised {excerpt(repr(error), 200)}.") from error

    def finish(self) -> Fault | None:
        """Find no fault, as an object cannot end badly."""
        return None

    def reset(self) -> None:
        """Do nothing, as no policy outlives its instance."""


def reply_to(item: Item, answer: object) -> Reply:
    """Read what a policy has returned for an item."""
    if is_boolean(answer):
        return acceptance(item, None) if answer else Reply(False)
    if isinstance(answer, Decision):
        return acceptance(item, answer.option) if answer.accepted else Reply(False)
    options = item.alternatives if isinstance(item, PackingItem) else ()
    if isinstance(answer, Option) and answer in options:
        return acceptance(item, options.index(answer))
    raise ProtocolError(
        BAD_ANSWER,
        f"It returned {excerpt(repr(answer), 200)} for {excerpt(item.id)}. "
        "Return True, False, or one of the item's options.",
    )

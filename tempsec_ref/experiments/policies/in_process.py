"""A Python policy as a player for the oracle's referee."""

import traceback
from collections.abc import Iterator, Sequence

from tempsec_ref.experiments.policies.interface import PolicyMaker
from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.items import Item, Option, PackingItem
from tempsec_ref.model.numbers import is_boolean
from tempsec_ref.model.results import Decision
from tempsec_ref.oracle.conform.protocol import BAD_ANSWER, CRASH, ProtocolError, Reply, acceptance
from tempsec_ref.runs.explicit import with_items


class InProcess:
    """Makes a new policy for each instance. What it raises is a crash."""

    def __init__(self, make: PolicyMaker) -> None:
        self._make = make
        self.stderr_tail = ""

    def replies(self, instance: Instance) -> Iterator[Reply]:
        """Offer each item once the one before it is answered."""
        self.stderr_tail = ""
        items: Sequence[Item] = instance.items
        try:
            policy = self._make(with_items(instance, ()))
            for item in items:
                yield _reply(policy.offer(item), item)
        except ProtocolError:
            raise
        except Exception as error:
            self.stderr_tail = traceback.format_exc().strip()
            raise ProtocolError(CRASH, f"It raised {excerpt(repr(error), 200)}.") from error

    def reset(self) -> None:
        """Do nothing, as no policy outlives its instance."""


def _reply(answer: object, item: Item) -> Reply:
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

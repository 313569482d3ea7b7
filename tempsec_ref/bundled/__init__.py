"""Small made-up instances, one for each problem."""

from importlib.resources import files

from tempsec_ref.formats.instances import instance_from
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.model.instances import Instance

_NAMES = ("consultants", "cluster", "studio")


def examples() -> dict[str, Instance]:
    """Return the instances of `tempsec demo`, by name.

    >>> [instance.problem for instance in examples().values()]
    ['identical', 'packing', 'lengths']
    """
    texts = {name: files(__name__).joinpath(f"{name}.json").read_text("utf-8") for name in _NAMES}
    return {name: instance_from(parse_json(text, name), name) for name, text in texts.items()}

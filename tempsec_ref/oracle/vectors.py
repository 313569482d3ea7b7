"""The conformance vectors that ship with the package."""

from functools import cache
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from tempsec_ref.formats.files import Source, make_folder, write_bytes, write_text
from tempsec_ref.formats.instances import instance_document
from tempsec_ref.formats.json_text import json_lines, parse_json, to_plain
from tempsec_ref.formats.shipped import spec_folder
from tempsec_ref.model.frozen import Name
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import Schedule
from tempsec_ref.oracle.recorded import RecordedDecision


class Vector(Schedule):
    """An instance with the reference's result, and a note on the bug that it `catches`."""

    format: Literal["tempsec-vector/1"] = "tempsec-vector/1"
    name: Name
    tags: tuple[Name, ...]
    catches: StrictStr
    instance: Annotated[Instance, Field(discriminator="problem")]
    decisions: tuple[RecordedDecision, ...]


def vector_document(vector: Vector) -> dict[str, object]:
    """Return a vector as JSON values."""
    heading = {name: getattr(vector, name) for name in ("format", "name", "tags", "catches")}
    instance = instance_document(vector.instance)
    instance["items"] = [to_plain(item) for item in vector.instance.items]
    rest = vector.model_dump(mode="json", exclude={"instance"}, exclude_defaults=True)
    return {**heading, "instance": instance, **rest}


@cache
def vectors() -> tuple[Vector, ...]:
    """Return every conformance vector."""
    return tuple(
        Vector.model_validate(parse_json(line, path.name))
        for path in sorted((spec_folder() / "vectors").glob("*.jsonl"))
        for line in path.read_text("utf-8").splitlines()
    )


def export_vectors(folder: Source) -> int:
    """Write each vector to `vectors/NAME.json`, and the schemas to `schemas/`. Return how many."""
    root, shipped = make_folder(folder), vectors()
    for vector in shipped:
        path = root / "vectors" / f"{vector.name}.json"
        make_folder(path.parent)
        write_text(path, json_lines(vector_document(vector)))
    for schema in (spec_folder() / "schemas").glob("*.json"):
        write_bytes(make_folder(root / "schemas") / schema.name, [schema.read_bytes()])
    return len(shipped)

"""Write the vectors and schemas: `python -m spec.generate`. A test fails if they drift."""

import json
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import TaggedUnionSchema

from spec.catalogue import common, extremes, histories, packing, slots
from spec.catalogue.entry import Entry
from tempsec_ref import Comparison, Hindsight, Instance, Schedule, run
from tempsec_ref.formats.files import write_text
from tempsec_ref.model.copies import made_explicit
from tempsec_ref.model.instances import INSTANCE_TYPES, extensions_of
from tempsec_ref.oracle.conform.cases.sequence import FLOAT_SAFE
from tempsec_ref.oracle.protocol.margins import safe_length
from tempsec_ref.oracle.protocol.replies import AnswerMessage
from tempsec_ref.oracle.recorded import RecordedResult
from tempsec_ref.oracle.vectors import Vector, vector_document
from tempsec_ref.runs.run import CertifiedResult

FOLDER = Path(__file__).parent


class PrintedComparison(Comparison):
    """The benchmarks, and the schedule of a policy if one was played."""

    policy: Schedule | None = None


class PrintedResult(CertifiedResult):
    """What `tempsec run --json` prints. The last three fields are there if a flag asks for them."""

    comparison: PrintedComparison | None = None
    explanation: str | None = None


class _PlainSchema(GenerateJsonSchema):
    """Leaves out OpenAPI's `discriminator`, which strict validators refuse as unknown."""

    def tagged_union_schema(self, schema: TaggedUnionSchema) -> JsonSchemaValue:
        return {"oneOf": super().tagged_union_schema(schema)["oneOf"]}


_IN_FILES = ["format", "problem", "items"]
_MODELS: dict[str, Any] = {  # Any: a union is no class
    "instance": Annotated[Instance, Field(discriminator="problem")],
    "result": PrintedResult,
    "recorded-result": RecordedResult,
    "optimum": Hindsight,
    "vector": Vector,
    "answer": AnswerMessage,
}


def make_vector(entry: Entry) -> Vector:
    """Run the instance, and hold its result to what the entry states."""
    instance, name = entry.instance, f"{entry.instance.problem}/{entry.name}"
    # The reference takes minutes on the long histories; a slow test runs it on those.
    result = run(instance, engine="literal" if len(instance.items) <= 100 else "online")
    accepted = [
        each + (f":{result.options[each]}" if each in result.options else "")
        for each in result.accepted
    ]
    if entry.accepts is not None and accepted != entry.accepts.split():
        raise AssertionError(
            f"{name} states [{entry.accepts}], and the reference accepts {accepted}"
        )
    is_safe = safe_length(made_explicit(instance)) == len(instance.items)
    return Vector(
        name=name,
        tags=(entry.tag, *extensions_of(instance), *([FLOAT_SAFE] if is_safe else [])),
        catches=entry.catches,
        instance=instance,
        accepted=result.accepted,
        options=result.options,
        value=result.value,
        decisions=[dict(decision) for decision in result.decisions],
    )


def vector_text(problem: str) -> str:
    """Return a problem's vectors, one a line."""
    entries = (
        entry
        for module in (common, slots, packing, extremes, histories)
        for entry in module.entries()
    )
    chosen = (make_vector(entry) for entry in entries if entry.instance.problem == problem)
    return "".join(f"{json.dumps(vector_document(vector))}\n" for vector in chosen)


def schema_texts() -> dict[str, str]:
    """Return each JSON Schema by its file name."""
    texts = {}
    for name, model in _MODELS.items():
        adapter: TypeAdapter[object] = TypeAdapter(model)
        schema = {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            **adapter.json_schema(schema_generator=_PlainSchema),
        }
        if name == "instance":
            # Python callers may leave these to their defaults; files may not.
            schema |= {
                "type": "object",
                "required": _IN_FILES,
                "properties": dict.fromkeys(_IN_FILES, True),
            }
        texts[f"{name}.schema.json"] = json.dumps(schema, indent=2) + "\n"
    return texts


def main() -> None:
    """Write every generated file."""
    for problem in INSTANCE_TYPES:
        write_text(FOLDER / "vectors" / f"{problem}.jsonl", [vector_text(problem)])
    for name, text in schema_texts().items():
        write_text(FOLDER / "schemas" / name, [text])


if __name__ == "__main__":
    main()

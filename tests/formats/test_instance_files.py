import json
from contextlib import nullcontext, suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tempsec_ref import InputError, examples, load, load_result, run, save
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.formats.limits import MAX_NESTING
from tempsec_ref.testing import instances
from tests.support import EXTENSIONS, identical, lengths

PLAIN = (
    '{"format": "tempsec/1", "problem": "identical", "gamma": "1/4", "capacity": 1,\n'
    ' "items": [{"id": "Zoë", "value": 0.29999999999999998, "arrival": "0.5"}]}\n'
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("files") / "instance.json"


@given(instance=instances(extensions=EXTENSIONS))
def test_every_instance_survives_writing_and_reading(path, instance):
    save(instance, path)
    assert load(path) == instance


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_any_form_of_unicode_is_read(path, encoding):
    path.write_bytes(PLAIN.replace("\n", "\r\n").encode(encoding))
    (item,) = load(path).items
    assert (item.id, item.value) == ("Zoë", Fraction("0.29999999999999998"))
    path.write_bytes('{"accepted": ["Zoë"]}'.encode(encoding))
    assert load_result(path).accepted == ("Zoë",)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"arrival": "0.5"',
            '"arrival": 1, "arrival": 0',
            'item "Zoë": the key "arrival" is repeated',
        ),
        ('"0.5"', "NaN", 'item 1 ("Zoë"), field "arrival": "NaN" is not a finite number'),
        ('"0.5"', "-Infinity", "is not a finite number"),
        ('"0.5"', "true", "true is a boolean, not a number"),
        ('"capacity": 1', '"capacity": true', "true is a boolean"),
        ('"0.5"', "1e999999999", "exponent"),
        ('"0.5"', "1e99999999999999999999", "exponent"),
        ('"0.5"', "9" * 5_000, "limit of 1,000 digits"),
        ('"0.5"', "[" * 100_000, "nested deeper"),
        ('"0.5"}]}', '"0.', "cut off"),
        ("}]}", "}],}", "no comma after"),
        ("}]}", "}]} {}", "more text follows"),
        ("tempsec/1", "tempsec/2", '"tempsec/2" is not a format version'),
        ('"format": "tempsec/1", ', "", 'field "format": it is missing'),
        ('"identical"', '"Identical"', 'Use "identical", "packing" or "lengths"'),
        ('"arrival"', '"arival"', 'Rename it to "arrival"'),
        ('"Zoë"', "7", "Put it in double quotes"),
        ('"Zoë"', '"\\ud800"', "surrogate"),
        ("[{", '[{"id": "Zoë", "value": 1, "arrival": 0}, {', "items 1 and 2 share this id"),
        (PLAIN, "[]", "not an object"),
        (PLAIN, "id,value\n", "tempsec import"),
        (PLAIN, " ", "empty"),
    ],
    ids=lambda text: text[:20],
)
def test_each_fault_has_its_own_message(path, old, new, message):
    path.write_text(PLAIN.replace(old, new), "utf-8")
    with pytest.raises(InputError) as caught:
        load(path)
    assert message in str(caught.value)
    assert str(caught.value).startswith(str(path))


@given(content=st.binary(max_size=60), start=st.integers(0, len(PLAIN)), cut=st.integers(0, 9))
@settings(max_examples=500)
def test_any_bytes_give_an_instance_or_a_clear_error(path, content, start, cut):
    plain = PLAIN.encode()
    for damaged in (content, plain[:start] + content[:3] + plain[start + cut :]):
        path.write_bytes(damaged)
        for read in (load, load_result):
            assert_read_or_refused(read, path)


def assert_read_or_refused(read, path):
    try:
        read(path)
    except InputError as error:
        message = str(error)
    else:
        return
    assert message.startswith(str(path))
    assert message.isprintable()


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


@given(data=st.data(), value=JSON, name=st.sampled_from(sorted(examples())))
@settings(max_examples=300)
def test_any_value_in_any_field_gives_an_instance_or_a_clear_error(path, data, value, name):
    document = examples()[name].model_dump(mode="json")
    owner = data.draw(st.sampled_from([document, document["items"][0]]))
    owner[data.draw(st.sampled_from(sorted(owner)))] = value
    path.write_text(json.dumps(document))
    assert_read_or_refused(load, path)
    with suppress(InputError):
        instance = load(path)
        assert len(run(instance).decisions) == len(instance.items)


def test_thousands_of_denominators_are_decided_or_refused(path):
    sizes = range(10**6, 10**6 + 3_000)
    instance = identical(*((1, Fraction(size - 10**6, size)) for size in sizes), gamma="1/1000")
    save(instance, path)
    assert run(load(path)).accepted == run(instance).accepted != ()
    with pytest.raises(InputError, match=r'field "duration".*common multiple'):
        save(lengths(*((1, 0, Fraction(1, size)) for size in sizes)), path)
    assert load(path) == instance


@given(st.text('[]{}"\\é'), st.sampled_from([MAX_NESTING, MAX_NESTING + 1]))
def test_brackets_in_strings_do_not_count_as_nesting(word, depth):
    nested = word
    for _ in range(depth):
        nested = [word, nested]
    text = json.dumps(nested, ensure_ascii=False)
    with pytest.raises(InputError, match="nested") if depth > MAX_NESTING else nullcontext():
        assert parse_json(text, "file") == nested

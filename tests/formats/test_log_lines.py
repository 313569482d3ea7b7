import pytest
from hypothesis import given
from hypothesis import strategies as st

from tempsec_ref.formats.json_text import flat_object
from tempsec_ref.formats.log_lines import _object, has_repeats, split_line

VALUES = ("1", "0.10", "1e99999999999999999999", "NaN", '"x:y"', '"["', "{}", '{"a": 1}', "[]", "")
MEMBERS = st.builds(
    "{}: {}".format, st.sampled_from(['"a"', '"\\u0061"', '"b"']), st.sampled_from(VALUES)
)


@given(st.lists(MEMBERS, max_size=3), st.sampled_from(["}", "}\n", "}\r\n", "} ", "}x", "}{}", ""]))
def test_the_quick_reader_gives_what_the_careful_one_does_or_nothing(members, ending):
    line = "{" + ", ".join(members) + ending
    assert repr(flat_object(line)) in ("None", repr(_object(line)))


def test_a_usual_line_is_read_quickly():
    assert flat_object('{"id": "a", "accepted": true}\n') == {"id": "a", "accepted": True}


@pytest.mark.parametrize(
    "line", ['{"a": 1, "a": 2}', '{"a": 1, "\\u0061": 2}', '{"b": {"a": 1, "a": 2}}']
)
def test_a_repeated_key_is_marked(line):
    assert has_repeats(split_line(line)[1])

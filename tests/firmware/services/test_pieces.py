import json

from hypothesis import given
from hypothesis import strategies as st

from sunloop.services.pieces import as_json, json_pieces

leaves = st.none() | st.booleans() | st.integers(-9999, 9999) | st.text(max_size=4)
tables = st.recursive(
    leaves | st.lists(st.integers(0, 99), max_size=5),
    lambda inner: st.dictionaries(st.text(max_size=4), inner),
)


@given(tables)
def test_the_pieces_are_small_and_make_up_the_whole(value):
    pieces = list(json_pieces(value))
    assert b"".join(pieces) == json.dumps(value).encode()
    assert max(map(len, pieces)) <= 128


def test_a_part_may_be_json_already():
    assert b"".join(json_pieces({"part": as_json({"a": [1]})})) == b'{"part": {"a": [1]}}'

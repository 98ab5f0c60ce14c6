"""JSON in small pieces: a heap that has been long in use has no gap for the whole."""

import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_GATHERED_BYTES = 128


def as_json(value: object) -> bytes:
    """`json_pieces` takes this in place of any value in a table."""
    return json.dumps(value).encode()


def json_pieces(value: object) -> "Iterator[bytes]":
    piece = b""
    for token in _tokens(value):
        if len(piece) + len(token) > _GATHERED_BYTES:
            yield piece
            piece = b""
        piece += token
    yield piece


def _tokens(value: object) -> "Iterator[bytes]":
    if isinstance(value, dict) and value:
        mark = "{"
        for key, item in value.items():
            yield f"{mark}{json.dumps(str(key))}: ".encode()
            yield from _tokens(item)
            mark = ", "
        yield b"}"
    else:
        yield value if isinstance(value, bytes) else json.dumps(value).encode()

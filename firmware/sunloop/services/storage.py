"""Stored records: JSON under a line that gives the format's version and a checksum."""

import json
import os
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

# Outside every release, so that a deploy keeps it.
DATA = "/data"
STATE = DATA + "/state"
REMOTE = DATA + "/remote"


def _header(pieces: "Iterable[bytes]") -> bytes:
    checksum = 0
    for piece in pieces:
        checksum = crc32(piece, checksum)
    return ("sunloop 1 %08x\n" % checksum).encode()


def _pieces(value: object) -> "Iterator[bytes]":
    """Its JSON, bit by bit: a heap that has been long in use has no gap for the whole."""
    if isinstance(value, dict) and value:
        mark = "{"
        for key, item in value.items():
            yield f"{mark}{json.dumps(str(key))}: ".encode()
            yield from _pieces(item)
            mark = ", "
        yield b"}"
    else:
        yield value if isinstance(value, bytes) else as_json(value)


def as_json(value: object) -> bytes:
    """`write` takes this in place of any value in a table."""
    return json.dumps(value).encode()


def encode(value: object) -> bytes:
    body = as_json(value)
    return _header([body]) + body


def decode(record: bytes) -> "Any":
    """None if it is damaged, or in a later format."""
    header, _, body = record.partition(b"\n")
    try:
        return json.loads(body) if header + b"\n" == _header([body]) else None
    except ValueError:
        return None


def write(path: str, value: object) -> None:
    """After a power cut at any point, `read` gives the whole old value or the whole new one."""
    with open(path + ".new", "wb") as file:
        file.write(_header(_pieces(value)))
        for piece in _pieces(value):
            file.write(piece)
    os.rename(path + ".new", path)


def read(path: str) -> "Any":
    """None if the file is missing too."""
    try:
        with open(path, "rb") as file:
            return decode(file.read())
    except OSError:
        return None


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def merged(settings: dict, patch: dict) -> dict:
    """The settings with the patch laid over them, table by table. Neither is changed."""
    result = dict(settings)
    for key, value in patch.items():
        under = result.get(key)
        if isinstance(value, dict) and isinstance(under, dict):
            value = merged(under, value)
        result[key] = value
    return result

"""Reads a seldom-used function from flash when it is called, and lets it go afterwards.

Deploy compiles each such function as a small module, a page, and puts them end to end in one file.
MicroPython loads compiled code only by importing it, so that file is mounted as a file system.
"""

import io
import sys

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# Makes this module a package, whose one member is whichever page is wanted.
__path__: "Any" = "/.pages"
_PAGE = __name__ + ".page"
# The latest pages are kept, up to this size on flash, so that a loop reads each only once.
_RECENT_BYTES = 1200
# The first page only makes every name known.
_NAMES_OFFSET = 0
_GET_BUFFER_SIZE = 11
_READ_BYTES = 120


class _Reader(io.IOBase):
    """The import would close a real file, and opening one takes littlefs far longer than a read."""

    def __init__(self, path: str) -> None:
        self.file = open(path, "rb")  # noqa: SIM115

    def readinto(self, buffer: bytearray) -> int:
        return self.file.readinto(buffer)

    def ioctl(self, request: int, _: int) -> int:
        return _READ_BYTES if request == _GET_BUFFER_SIZE else 0


class _Pages:
    def __init__(self, path: str) -> None:
        self.reader = _Reader(path)
        self.recent: dict = {}
        self.recent_bytes = 0
        # Not a method: the import ignores whatever `stat` raises, even Ctrl-C.
        self.stat = {"/page.mpy": (0,) * 10}.__getitem__
        vfs.mount(self, __path__)

    def mount(self, *_: bool) -> None:
        pass

    umount = mount

    def open(self, *_: str) -> _Reader:
        return self.reader


_pages: "Any" = None


def forget() -> None:
    if _pages:
        _pages.recent.clear()
        _pages.recent_bytes = 0


def close() -> None:
    """Tools at the prompt would take the pages for a real file system."""
    if _pages:
        vfs.umount(__path__)


def pager(home: dict) -> "Callable":
    """For the module with these globals: what gives the function on the page at an offset."""
    global _pages

    # All in one function: this is where the stack is deepest.
    def function_at(offset: int) -> "Callable":
        if offset in _pages.recent:
            return _pages.recent[offset]
        file = _pages.reader.file
        file.seek(offset)
        size = int.from_bytes(file.read(2), "big")
        if _pages.recent_bytes + size > _RECENT_BYTES:
            forget()
        try:
            __import__(_PAGE)
            page = sys.modules[_PAGE]
        except ImportError:
            raise MemoryError  # The page is there, so `stat` found no room.
        finally:
            sys.modules.pop(_PAGE, None)
            globals().pop("page", None)
        for name in page.NEEDS:
            setattr(page, name, home[name])
        # Constructors run once, and just when the heap is fullest.
        if page.FUNCTION.__name__ == "__init__":
            forget()
        elif size <= _RECENT_BYTES:
            _pages.recent[offset] = page.FUNCTION
            _pages.recent_bytes += size
        return page.FUNCTION

    if not _pages:
        _pages = _Pages(__file__.rpartition("/")[0] + "/pages")
        function_at(_NAMES_OFFSET)
    return function_at

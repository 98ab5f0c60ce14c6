"""Marks the code that an ordinary tick does not need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    _Function = TypeVar("_Function")


def seldom(function: "_Function") -> "_Function":
    """On a board this function stays on flash until it is called, as does all that only it calls.

    A call may then raise MemoryError, so nothing that safety needs may carry this mark.
    """
    return function

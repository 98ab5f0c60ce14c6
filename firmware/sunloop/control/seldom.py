"""Marks the code that an ordinary tick does not need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    _Function = TypeVar("_Function")


def seldom(function: "_Function") -> "_Function":
    """On a board this function stays on flash until it is called, as does all that only it calls.

    A call may then fail for lack of memory, and take its tick with it. That stops a service, or at
    last restarts the board. What makes outputs safe or stops a service must not carry this mark.
    """
    return function

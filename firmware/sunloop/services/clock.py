"""UTC, from the ESP32's own clock and from a battery-backed chip if there is one."""

import time

from machine import RTC

from ..control.seldom import seldom
from .loading import call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The port's epoch is 2000 or 1970, depending on how it was built.
_EPOCH_S = 0 if time.gmtime(0)[0] == 2000 else 946_684_800
# 2024-01-01. A clock that has lost power counts from 2000 again.
_EARLIEST_UTC = 757_382_400


class Clock:
    """`chip` is the wiring's entry for it, or None."""

    def __init__(self, chip: list | None) -> None:
        self._chip = chip
        self.follow_chip()

    def utc(self) -> int | None:
        """Whole seconds since 2000-01-01, or None until the clock has been set."""
        now = int(time.time()) - _EPOCH_S
        return now if now >= _EARLIEST_UTC else None

    @seldom
    def set(self, utc: int) -> None:
        self._set_own(utc)
        if self._chip:
            _open(self._chip).write(utc)

    @seldom
    def follow_chip(self) -> None:
        """The chip keeps better time than the ESP32."""
        utc = _open(self._chip).read() if self._chip else None
        if utc is not None and utc >= _EARLIEST_UTC:
            self._set_own(utc)

    def _set_own(self, utc: int) -> None:
        year, month, day, hour, minute, second, weekday = time.gmtime(utc + _EPOCH_S)[:7]
        RTC().datetime((year, month, day, weekday, hour, minute, second, 0))


def _open(chip: list) -> "Any":
    """Its driver is needed once an hour, and stays in RAM no longer than its object."""
    return call("sunloop.hardware.clock_chip", "ClockChip", *chip)

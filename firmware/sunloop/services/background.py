"""Runs the services' tasks between two ticks. The tick itself is never a task."""

import asyncio
import sys

from ..control.seldom import seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .app import App

# Given up when a service is stopped, since with the heap full its task could not even end.
_SPARE_BYTES = 2048


class Background:
    def __init__(self, app: "App") -> None:
        self._app = app
        self._link_task: Any = None
        self._spare: bytearray | None = None
        asyncio.get_event_loop().set_exception_handler(self._stray_failed)

    @seldom
    def start(self, name: str, service: "Any") -> "Any":
        self._spare = self._spare or bytearray(_SPARE_BYTES)
        return asyncio.create_task(self._guard(name, service))

    def cancel(self, task: "Any") -> None:
        self._spare = None
        try:
            task.cancel()
        except RuntimeError:
            pass  # It is the task that is running, on its way out.

    def run_for(self, duration_ms: int) -> None:
        if not self._link_task or self._link_task.done():
            # Short of memory, that task may die at once each time.
            self._app.read_link(0)
            self._link_task = asyncio.create_task(self._serve_link())
        asyncio.run(self._sleep(duration_ms))

    async def _sleep(self, duration_ms: int) -> None:
        await asyncio.sleep_ms(duration_ms)

    async def _guard(self, name: str, service: "Any") -> None:
        try:
            await service.run()
        except Exception as error:
            self._app.services.fail(name, error)
        finally:
            # The scheduler may go on pointing at an ended task, and so at all that it holds.
            service = None

    async def _serve_link(self) -> None:
        stream: Any = asyncio.StreamReader(sys.stdin.buffer)
        byte = bytearray(1)
        while True:
            await stream.readinto(byte)
            self._app.link.take(byte[0])
            self._app.read_link(0)

    def _stray_failed(self, _loop: object, context: dict) -> None:
        """A task that nobody waits for, such as one serving a web client, has raised."""
        error = context["exception"]
        if isinstance(error, MemoryError):
            self._app.services.shed(error)
        else:
            sys.print_exception(error)

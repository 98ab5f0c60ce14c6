"""The board's end of the serial link. Each frame gets one reply; a repeat is not run twice."""

import json

from ..control.seldom import seldom
from . import frames
from .loading import load, unload
from .pieces import json_pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .app import App

# Asking again changes nothing, so its long reply need not be kept.
_STATE = b'["state"'


class Link:
    def __init__(self, app: "App", write: "Callable[[bytes], object]") -> None:
        self._app = app
        self._write = write
        self._line = bytearray(frames.MAX_REQUEST_FRAME)
        self._length = 0
        self._message = b""
        self._last_frame: tuple = (-1,)
        self._last_reply: list[bytes] = []

    def take(self, byte: int) -> None:
        """One byte from the line. Whatever is not a frame is ignored."""
        if byte == 10:
            self._take_line()
        elif self._length < len(self._line):
            self._line[self._length] = byte
            self._length += 1

    @seldom
    def _take_line(self) -> None:
        length, self._length = self._length, 0
        frame = frames.parse(frames.REQUEST, bytes(self._line[:length]))
        if frame is None:
            return
        if frame != self._last_frame or not self._last_reply:
            self._last_reply = []
            self._last_reply = frames.build(frames.REPLY, frame[0], self._answer(*frame))
            self._last_frame = frame
        for piece in self._last_reply:
            self._write(piece)
        if frame[1].startswith(_STATE):
            self._last_reply = []

    def _answer(self, sequence: int, text: bytes, more: bool) -> list[bytes]:
        """`[result, error]` in JSON."""
        # A gap in the sequence means that the sender of the earlier pieces has gone.
        message = self._message if sequence == self._last_frame[0] + 1 else b""
        self._message = b""
        try:
            message += text
            if len(message) > frames.MAX_REQUEST:
                raise ValueError("the request is too long")
            if more:
                self._message = message
                return [b"[null, null]"]
            return [b"["] + list(json_pieces(self._run(*json.loads(message)))) + [b", null]"]
        except Exception as error:
            return [json.dumps([None, str(error) or type(error).__name__]).encode()]

    def _run(self, command: str, arguments: dict) -> object:
        app = self._app
        if command == "state":
            return app.state()
        if command == "step":
            if not app.bench:
                raise ValueError("the board has gone back to its own sensors")
            return app.bench.step(**arguments)
        name = "sunloop.services.commands." + command
        try:
            return load(name).handle(app, **arguments)
        finally:
            unload(name)

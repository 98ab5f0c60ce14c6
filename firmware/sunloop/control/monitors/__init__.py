"""Monitors name faults. They read the plant, raise and clear alarms, and never touch an output.

Each has `watch(scene)`, the `ALARMS` that it owns, and the attributes that are `KEPT`. It
imports its settings inside `__init__`, so that a board which reloads its code need not load those.
"""

from ..meter import Meter
from ..seldom import seldom
from ..sun import Sun
from ..tick import Tick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PERIOD_S = 600


def _wanted(settings: dict) -> list:
    """The modules whose reasoning holds for this plant."""
    from ..settings import Backup, General, Loop

    scheme, circuit = General(settings).scheme, Loop(settings).circuit
    if scheme == "air-heater":
        return []
    pumped = not circuit.endswith("thermosiphon")
    names = ["stuck", "inversion"]
    if pumped:
        names += ["flow", "clock", "stagnation"]
    # The other schemes' tanks feed their load all night, and may be colder than the air.
    if scheme == "hot-water":
        names.append("insulation")
        if pumped:
            names += ["night", "cycling", "pockets", "harvest"]
        if Backup(settings).placement.endswith("tank"):
            names.append("backup_relay")
    return names


def class_in(name: str) -> "Any":
    module = __import__(__name__ + "." + name, None, None, ("Monitor",))
    return module.Scene if name == "scene" else module.Monitor


def make(name: str, *arguments: object) -> "Any":
    """The board replaces this, to keep the monitors' code out of RAM between looks."""
    return class_in(name)(*arguments)


class Monitors:
    """The monitors of one plant. Call `watch` every `PERIOD_S`, and save `parts`."""

    KEPT = ("_owned",)

    def __init__(self, settings: dict, tick: Tick, meter: Meter) -> None:
        self._tick = tick
        self._monitors = []
        self._owned: list[str] = []
        self.parts: dict = {"monitors": self}
        # First, since its code is the largest and a board has the most room now.
        self._scene = make("scene", settings, tick, meter, Sun(settings))
        for name in _wanted(settings):
            monitor = make(name, settings)
            self._monitors.append(monitor)
            if monitor.KEPT:
                self.parts["monitor:" + name] = monitor

    def watch(self) -> None:
        self._scene.watch(self._monitors)
        if self._tick.alarms_now or self._owned:
            self._withdraw()

    @seldom
    def _withdraw(self) -> None:
        """Drop what a faulty sensor has led to, and what has lost its monitor to new settings."""
        tick, was_owned = self._tick, self._owned
        self._owned = [n for m in self._monitors for n in m.ALARMS if n in tick.alarms_now]
        misled = any(name.startswith("sensor") and name not in was_owned for name in self._owned)
        for name in was_owned:
            stands = name.startswith("sensor-stuck") or not misled
            tick.alarm(name, stands and name in self._owned)

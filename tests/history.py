"""The board's recorder on the desktop, where a fortnight takes a moment."""

import csv
from datetime import UTC, datetime
from unittest.mock import patch

from sunloop.control.localtime import Zone
from sunloop.services import history
from sunloop.services.history import export
from sunloop.services.history.ring import Ring

COUNTERS = ("solar_wh", "backup_wh", "pump_s", "burner_s", "pump_starts", "burner_starts")


def utc_of(iso):
    return int((datetime.fromisoformat(iso) - datetime(2000, 1, 1, tzinfo=UTC)).total_seconds())


class Recorder:
    """Stands in for the app, its clock and its controller. Its attributes may be changed."""

    def __init__(self, folder, start="2025-06-01T00:00+01:00", offset_h=1, summer="none"):
        self.folder = folder
        self.clock = self.controller = self
        self.settings = {"site": {"utc_offset_h": offset_h, "daylight_saving": summer}}
        self.now = start and utc_of(start)
        self.sensors = ("collector", "tank_bottom", "tank_top")
        self.readings = {"collector": 70.25, "tank_bottom": 30.0, "tank_top": 52.5}
        # The controller's roles and the app's levels go by the same name.
        self.outputs = {"solar_pump": 0.45, "backup": 0}
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.reboot()

    def utc(self):
        return self.now

    def status(self):
        return {"counters": self.counters}

    def save_soon(self):
        pass

    def _on_the_desktop(self):
        return patch.object(history, "DATA", str(self.folder))

    def reboot(self):
        self.uptime_s = 0
        with self._on_the_desktop():
            self.service = history.Service(self)

    def run(self, ticks, step_s=60, **gains):
        """Each tick, the counters then gain `gains`."""
        with self._on_the_desktop():
            for _ in range(ticks):
                self.service.tick()
                self.uptime_s += step_s
                self.now = self.now and self.now + step_s
                for name, gain in gains.items():
                    self.counters[name] += gain

    def curves(self, last=10**9, every=1):
        records = stored(self.folder, "curves", self.service.unwritten("curves"), last)
        return as_dicts(export.curves(records, Zone(*history.zone(self)), every))

    def days(self):
        return as_dicts(export.days(stored(self.folder, "days", self.service.unwritten("days"))))


def stored(folder, name, unwritten=b"", last=10**9):
    ring = Ring(str(folder), name)
    return export.Records(ring.segments(), ring.read, unwritten, last, piece_bytes=4096)


def as_dicts(rows):
    return list(csv.DictReader(export.csv(rows)))


def put_on_board(release, folder):
    """So that the board starts with what was recorded in this folder."""
    for path in folder.rglob("*"):
        if path.is_file():
            release.add_file(f"../data/{path.relative_to(folder).as_posix()}", path.read_bytes())

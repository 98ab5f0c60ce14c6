"""Show the controller a file of minutes, with a reboot each midnight, and print its alarms."""

import json
import sys

from sunloop import Controller
from sunloop.services.shelf import shelve_monitors

if sys.implementation.name == "micropython":
    shelve_monitors()
with open(sys.argv[1]) as file:
    settings, utc = json.loads(file.readline())
    controller = Controller(settings)
    for minute, line in enumerate(file, 1):
        row = json.loads(line)
        controller.step(60_000, utc + 60 * minute, row, row)
        if minute % 1440 == 0:
            controller = Controller(settings, json.loads(json.dumps(controller.save())))
resident = [name for name in sys.modules if name.startswith("sunloop.control.monitors.")]
print(json.dumps([controller.status()["alarm_record"], resident]))

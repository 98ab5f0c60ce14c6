"""Changes of settings from the page or over MQTT: few keys, checked as the file is.

Deploy lists the keys in the release's file `remote`. For each section it gives the class that
declares it and the defaults of its open keys, and it names the modules with rules.
"""

from ..control.errors import SettingsError
from . import storage
from .loading import call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .app import App


def values(app: "App") -> dict:
    """The value in force of each open key, by section."""
    found = {}
    for name, (_, _, defaults) in _listing(app)["sections"].items():
        given = app.settings.get(name, {})
        found[name] = {key: given.get(key, default) for key, default in defaults.items()}
    return found


def _listing(app: "App") -> dict:
    listing = storage.read(app.folder + "/remote")
    if listing is None:
        raise OSError("the list of remote settings is damaged")
    return listing


def check(app: "App", patch: "Any") -> None:
    """Raise ValueError unless `app.apply_settings` may be given this part of an installation."""
    checks = _checks(_listing(app), patch)
    changed = storage.merged(app.settings, patch)
    for module, function in checks:
        call(module, function, changed)


def _checks(listing: dict, patch: "Any") -> list:
    """What must be called on the new settings, if the patch holds only open keys."""
    if not isinstance(patch, dict):
        raise SettingsError("the change must be a table of sections")
    sections = listing["sections"]
    for name, table in patch.items():
        if not (isinstance(table, dict) and table):
            raise SettingsError(f"{name}: not a table of settings that may be changed remotely")
        for key, value in table.items():
            if name not in sections or key not in sections[name][2]:
                raise SettingsError(f"{name}.{key}: may not be changed remotely")
            if not _is_plain(value):
                raise SettingsError(f"{name}.{key}: must be a number, true, false or ASCII text")
    return [sections[name][:2] for name in patch] + [(each, "check") for each in listing["rules"]]


def _is_plain(value: object) -> bool:
    """What TOML could hold. JSON also has null, and text that is not valid Unicode."""
    if isinstance(value, str):
        return all(" " <= character <= "~" for character in value)
    return isinstance(value, (bool, int, float))

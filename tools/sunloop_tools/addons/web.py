"""The web page and its server, on every board that has a network."""

import gzip

from ..network.settings import Wifi
from ..options import print_notes
from ..release import Release
from ..web import password
from ..web.library import microdot_source
from ..web.page import build_page
from ..web.settings import Web

# For a client to send its request, or to take the next piece of the reply.
PATIENCE_S = 5
_ON_DEMAND = ("reading", "history", "changing")

add_arguments = password.add_arguments


def add(release: Release) -> None:
    if not release.network:
        return
    settings, stored = release.settings, password.stored_form(release.arguments)
    if not (Web(settings).enabled and (release.virtual or Wifi(settings).ssid)):
        if stored is not None:
            print_notes(["the password is left as it was: this installation serves no page"])
        return
    # A virtual board that runs fast still has clients that do not.
    speed = getattr(release.arguments, "speed", 1)
    release.config["web"] = {"patience_s": PATIENCE_S * speed, "password": stored}
    release.add_service("web")
    release.add_module(*(f"sunloop.services.web.{name}" for name in _ON_DEMAND))
    release.add_library("microdot", microdot_source())
    page = build_page(settings).encode()
    release.add_file("page.html", page)
    release.add_file("page.html.gz", gzip.compress(page, mtime=0))

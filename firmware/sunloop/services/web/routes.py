"""Which function answers which request."""

from microdot import HTTPException, Request, Response

from ..loading import call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Awaitable

    from . import Service

# Method, path, module and function.
_ROUTES = (
    ("GET", "/", "reading", "page"),
    ("GET", "/api/state", "reading", "state"),
    ("GET", "/api/settings", "reading", "settings"),
    ("GET", "/api/curves.csv", "history", "curves"),
    ("GET", "/api/days.csv", "history", "days"),
    ("PATCH", "/api/settings", "changing", "settings"),
    ("POST", "/api/commands", "changing", "commands"),
)


def answer(service: "Service", request: Request) -> "Awaitable[Response]":
    """No coroutine itself, so that only the handler stays in RAM while it works."""
    wanted = "GET" if request.method == "HEAD" else request.method
    allowed = []
    for method, path, module, function in _ROUTES:
        if path == request.path:
            if method == wanted:
                return call("sunloop.services.web." + module, function, service, request)
            allowed.append(method)
    if allowed:
        raise HTTPException(405, "use " + " or ".join(allowed))
    raise HTTPException(404, "no such page")

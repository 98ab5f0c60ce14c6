"""The page, the state, and the settings that may be changed."""

from microdot import Request, Response

from ..loading import call
from .connection import PACKET_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import Service


async def page(service: "Service", request: Request) -> Response:
    headers = {"Content-Type": "text/html; charset=utf-8", "X-Frame-Options": "DENY"}
    path = service.app.folder + "/page.html"
    # Both forms are stored, since inflating would take 32 KB of heap.
    if _takes_gzip(request.headers.get("Accept-Encoding", "")):
        headers["Content-Encoding"] = "gzip"
        path += ".gz"
    file = open(path, "rb")  # noqa: SIM115 (the connection closes it)
    headers["Content-Length"] = file.seek(0, 2)
    file.seek(0)
    Response.send_file_buffer_size = PACKET_BYTES
    return Response(file, 200, headers)


def _takes_gzip(accepted: str) -> bool:
    for entry in accepted.lower().replace(" ", "").split(","):
        coding, _, weight = entry.partition(";q=")
        if coding == "gzip":
            return not weight or bool(weight.strip("0."))
    return False


async def state(service: "Service", _: Request) -> Response:
    return service.state()


async def settings(service: "Service", _: Request) -> Response:
    return Response(call("sunloop.services.remote", "values", service.app))

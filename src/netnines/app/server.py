"""The app's addresses, and the server that answers them."""

import asyncio
import json
import os
import secrets
import socket
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from netnines.app.guard import Guard
from netnines.app.tabs import TABS
from netnines.app.workspace import Workspace
from netnines.formats.files.text import LARGEST_FILE
from netnines.model.errors import InputError
from netnines.model.text import option

LARGEST_UPLOAD = LARGEST_FILE
UPLOAD_SECONDS = 60.0
_LARGEST_MESSAGE = 1 << 20
_ASSETS = Path(__file__).with_name("assets")
_PLOTLY = "package_data/plotly.min.js"


@contextmanager
def running(workspace: Workspace, port: int = 0) -> Iterator[str]:
    """Serve on another thread, and give the address."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        why = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        remedy = "Give another " + option("port") + ", or leave it out"
        raise InputError(f"port {port} cannot be used: {why}", remedy) from None
    # Connections inherit this. Without it, a response's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    config = uvicorn.Config(
        Guard(_application(workspace, token), port, token),
        log_config=None,
        access_log=False,
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=3,
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{port}/?token={token}"
    finally:
        workspace.stop()
        server.should_exit = True
        thread.join()
        listener.close()


def _application(workspace: Workspace, token: str) -> Starlette:
    def page(_: Request) -> Response:
        return HTMLResponse((_ASSETS / "app.html").read_text("utf-8").replace("TOKEN", token))

    def plotly(_: Request) -> Response:
        script = files("plotly").joinpath(_PLOTLY).read_bytes()
        return Response(script, media_type="text/javascript")

    async def answered(work: Callable[..., Any], *arguments: Any) -> Response:
        def run() -> Any:
            try:
                return work(*arguments)
            except InputError as error:
                return {"error": workspace.message(error)}

        found = await run_in_threadpool(run)
        if isinstance(found, bytes):
            return Response(found, media_type="application/octet-stream")
        return Response(json.dumps(found), media_type="application/json")

    async def state(_: Request) -> Response:
        return await answered(workspace.described)

    async def drawing(_: Request) -> Response:
        return await answered(workspace.drawing)

    async def edit(request: Request) -> Response:
        return await answered(workspace.edit, await _message(request))

    async def download(request: Request) -> Response:
        return await answered(workspace.download, await _message(request))

    async def upload(request: Request) -> Response:
        """The body is the files, one after another. The query has each one's name and size."""
        body, query = await _body(request, LARGEST_UPLOAD), request.query_params
        names = query.getlist("name")
        sizes = [int(x) for x in query.getlist("size") if x.isdecimal() and len(x) < 12]
        if not names or len(names) != len(sizes) or sum(sizes) != len(body):
            raise HTTPException(400, "The names and sizes do not match the upload.")
        parts = [
            (name, body[sum(sizes[:at]) : sum(sizes[: at + 1])]) for at, name in enumerate(names)
        ]
        return await answered(workspace.upload, parts, query.get("role"), query.get("file"))

    async def ask(request: Request) -> Response:
        view = (await _message(request)).get("view")
        if not isinstance(view, str) or view not in TABS:
            raise HTTPException(400, "There is no such view.")
        question = workspace.ask(view)

        async def lines() -> AsyncIterator[str]:
            try:
                while answer := await asyncio.wrap_future(question.next()):
                    yield json.dumps(answer) + "\n"
            finally:  # also when the page is closed
                question.cancel.set()

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    routes = [
        Route("/state", state),
        Route("/drawing", drawing),
        Route("/edit", edit, methods=["POST"]),
        Route("/upload", upload, methods=["POST"]),
        Route("/ask", ask, methods=["POST"]),
        Route("/download", download, methods=["POST"]),
        Route("/plotly.js", plotly),
        Mount("/shared", _Assets(packages=[("netnines.reporting", "assets")])),
        Mount("/app", _Assets(directory=_ASSETS)),
    ]
    return Starlette(routes=[Route("/", page), Mount(f"/{token}", routes=routes)])


class _Assets(StaticFiles):
    def file_response(self, full_path: Any, *more: Any, **named: Any) -> Response:
        """Windows' registry can call a script plain text, which no browser runs as a module."""
        response = super().file_response(full_path, *more, **named)
        if str(full_path).endswith(".js"):
            response.headers["content-type"] = "text/javascript; charset=utf-8"
        return response


async def _body(request: Request, limit: int) -> bytes:
    too_large = HTTPException(413, f"That is larger than the limit of {limit / 2**20:g} MB.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(UPLOAD_SECONDS):
            async for piece in request.stream():
                body += piece
                if len(body) > limit:
                    raise too_large
    except (TimeoutError, ClientDisconnect):
        raise HTTPException(408, "The upload did not arrive in time.") from None
    return bytes(body)


async def _message(request: Request) -> dict[str, Any]:
    try:
        message = json.loads(await _body(request, _LARGEST_MESSAGE))
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise HTTPException(400, "Send a JSON object.")
    return message

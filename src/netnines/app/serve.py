"""``netnines.serve``: the app, for one user on this machine."""

import os
import sys
import threading
from contextlib import suppress
from typing import Annotated, Any, Unpack

from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.sections import CircuitOptions
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import NetworkOptions, TerminalOptions
from netnines.study.record.call import current_call


class _Options(CircuitOptions, ServiceOptions, TerminalOptions, NetworkOptions):
    pass


@public
def serve(
    network: Any = None,
    *,
    port: Annotated[
        int | None, Option("The port on 127.0.0.1.", "N", checks.whole(0), otherwise="any free one")
    ] = None,
    no_browser: Annotated[bool, Option("Only print the address.")] = False,
    cancel: Annotated[
        threading.Event | None, Option("Set it to stop the app.", check=checks.event, flags=())
    ] = None,
    **options: Unpack[_Options],
) -> None:
    """Ask "what if" on a map, in the browser. Runs until Ctrl-C, or until ``cancel`` is set.

    It prints its address, which holds a random token. Without ``network`` the page offers the
    examples and a place to drop a file. The other keywords are what the page starts with. No file
    that is named is ever written to. Each question costs what its function does.

    >>> import netnines, threading
    >>> stop = threading.Event()
    >>> stop.set()
    >>> netnines.serve(no_browser=True, cancel=stop)  # doctest: +ELLIPSIS
    http://127.0.0.1:.../?token=...
    """
    import webbrowser

    from netnines.app.server import running
    from netnines.app.start import scenario_of_study
    from netnines.app.workspace import Workspace

    call = current_call()
    if call.study.options or "edits" in options:
        is_whole = call.scenario is None and call.given.keys() <= {"port", "no_browser", "cancel"}
        name = os.path.abspath(call.study.file) if call.study.file and is_whole else None
        network = scenario_of_study(call, name)
    with Workspace(network, options) as workspace, running(workspace, port or 0) as address:
        print(address, flush=True)
        if not no_browser:  # a text browser would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        stop = cancel or threading.Event()
        _wait_for(stop)
        if workspace.has_unsaved_work and not stop.is_set() and sys.stdin.isatty():
            print(
                "\nThere is unsaved work. Save it on the page, or press Ctrl-C again.", flush=True
            )
            _wait_for(stop)


def _wait_for(stop: threading.Event) -> None:
    """Or for Ctrl-C."""
    with suppress(KeyboardInterrupt):
        while not stop.wait(0.5):  # on Windows, Ctrl-C cannot break an endless wait
            pass

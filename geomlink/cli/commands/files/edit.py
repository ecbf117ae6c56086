"""``geomlink edit``."""

import sys
from typing import Annotated

from typer import Argument

from geomlink.cli.options.common import option, switch
from geomlink.cli.output.terminal import say
from geomlink.errors import note

_MECH = "A mechanism file, which may be new; a template; or a file to import."


def command(
    mech: Annotated[str | None, Argument(metavar="[MECH]", help=_MECH)] = None,
    port: Annotated[int, option("N", "The port to listen on; 0 takes a free one.")] = 0,
    no_browser: Annotated[
        bool, switch("--no-browser", "Only print the address.")
    ] = False,
) -> None:
    """Draw and change a linkage in the browser."""
    from geomlink.editor.document.opening import opened
    from geomlink.editor.server.running import serve
    from geomlink.editor.session import Session
    from geomlink.model import values

    values.bounded(port, "`port`", 0, 65535)
    document = opened(mech)
    session = Session(document)

    def announce(address: str) -> None:
        say(address, f"It saves to {document.path}. Press Ctrl-C here to end it.")
        sys.stdout.flush()
        if not no_browser:
            _open_browser(address)

    try:
        serve(session, port, announce)
    finally:
        session.close()
        if document.has_changes:
            say(*document.text.splitlines())
            note(f"{document.path} was not saved. Its last state is printed above.")


def _open_browser(address: str) -> None:
    """In a thread, since a browser in the terminal returns only when it is closed."""
    import threading
    import webbrowser

    threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

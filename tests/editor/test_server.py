"""Who gets in, what is refused, and how the command begins and ends."""

import asyncio
import http.client
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
from editing import running
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from geomlink import limits
from geomlink.editor.messages import Message
from geomlink.editor.server.inbox import Inbox


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (folder / "private.toml").write_text("# private\n")
    with running(folder, "hoeken") as process:
        address = urlsplit(process.address)
        process.port, process.key = address.port, address.query.removeprefix("key=")
        process.folder = folder
        yield process
    assert process.said[1] == ""
    assert [path.name for path in folder.iterdir()] == ["private.toml"]


def get(editor, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", editor.port)
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(method, path.replace("KEY", editor.key), headers=named)
    return connection.getresponse()


def line(editor, path="/KEY/socket", host="127.0.0.1", **options):
    """The connection goes to the editor, whatever name it gives as the host."""
    address = f"ws://{host}:{editor.port}{path.replace('KEY', editor.key)}"
    own = socket.create_connection(("127.0.0.1", editor.port))
    return connect(address, sock=own, max_size=None, **options)


def ask(connection, **message):
    connection.send(json.dumps({"id": 1, **message}))
    replies = {}
    while "done" not in replies:
        replies |= {each["type"]: each for each in json.loads(connection.recv())}
    return replies


def test_the_page_and_its_modules_are_served_to_their_owner(editor):
    assert editor.address.startswith("http://127.0.0.1:") and len(editor.key) >= 32
    page = get(editor, "/?key=KEY")
    assert page.status == 200
    assert "default-src 'none'" in page.headers["content-security-policy"]
    for name in ("main.js", "stage.js", "board/tools.js", "style.css"):
        assert get(editor, f"/KEY/{name}").status == 200


@pytest.mark.parametrize(
    "path", ["/", "/?key=", "/?key=KEYx", "/main.js", "/x/main.js?key=KEY", "/%C3%A9/a"]
)
def test_every_request_needs_the_secret(editor, path):
    assert get(editor, path).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_secret(editor, headers):
    assert get(editor, "/?key=KEY", **headers).status == 403


@pytest.mark.parametrize(
    "options",
    [
        {"path": "/socket"},
        {"path": "/wrong/socket"},
        {"origin": "http://elsewhere.example"},
        {"host": "elsewhere.example"},
    ],
)
def test_so_is_the_socket(editor, options):
    with pytest.raises(InvalidStatus, match="403"):
        line(editor, **options)


def test_in_chromium_another_page_cannot_use_the_address(browser, editor):
    page = browser.new_page()
    assert page.goto(editor.address.partition("?")[0]).status == 403
    # A page from data has an origin of its own.
    page.goto("data:text/html,<p>Another page")
    outcome = page.evaluate(
        """address => new Promise(resolve => {
          const socket = new WebSocket(address);
          socket.onopen = () => resolve("open");
          socket.onerror = () => resolve("refused");
        })""",
        f"ws://127.0.0.1:{editor.port}/{editor.key}/socket",
    )
    page.close()
    assert outcome == "refused"


def test_it_listens_on_one_address_alone(editor):
    # Were it listening on all of them, this port would be taken there too.
    try:
        socket.create_server(("127.0.0.2", editor.port)).close()
    except OSError as error:
        if "in use" not in str(error):
            pytest.skip("this system has one loopback address")
        raise


@pytest.mark.parametrize(
    "name", ["../session.py", "%2e%2e/messages.py", "private.toml"]
)
def test_no_path_leads_to_another_file(editor, name):
    assert get(editor, f"/KEY/{name}").status == 404


def test_no_message_leads_to_another_file(editor):
    with line(editor) as connection:
        private = str(editor.folder / "private.toml")
        place = ["curves", "cam", "file"]
        for message in (
            {"do": "start", "template": private},
            {"do": "edit", "edit": {"kind": "value", "place": place, "value": private}},
            {"do": "export", "what": "drawing", "suffix": "../x"},
        ):
            replies = ask(connection, **message)
            assert replies["said"]["isRefusal"]
            assert "# private" not in json.dumps(replies)


def test_sizes_are_limited(editor):
    assert get(editor, "/?key=KEY", "POST", Content_Length=str(10**9)).status == 413
    with line(editor) as connection, pytest.raises(ConnectionClosed):
        ask(connection, do="keep", key="picture", value="x" * limits.MESSAGE_BYTES)


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"do": 3}', "[" * 100_000, b"\0"], ids=range(5)
)
def test_what_is_no_message_ends_only_its_own_connection(editor, text):
    with line(editor) as connection, pytest.raises(ConnectionClosed):
        connection.send(text)
        while True:
            connection.recv(timeout=20)
    with line(editor) as connection:
        assert "said" not in ask(connection, do="undo")


def test_stale_messages_are_dropped_and_no_others():
    inbox = Inbox()
    sent = [("edit", True), ("edit", False), ("edit", True), ("look", True)]
    sent += [("edit", True), ("look", True), ("save", False), ("save", False)]
    for number, (action, is_passing) in enumerate(sent):
        inbox.put(Message({"id": number, "do": action, "passing": is_passing}))
    # Playwright has a loop running in this thread.
    with ThreadPoolExecutor() as thread:
        kept = thread.submit(asyncio.run, inbox.taken()).result()
    assert [message.raw("id") for message in kept] == [1, 4, 5, 6, 7]


def test_unsaved_work_is_printed_when_it_ends(tmp_path):
    with running(tmp_path, "new.toml") as editor:
        address = urlsplit(editor.address)
        editor.port, editor.key = address.port, address.query.removeprefix("key=")
        with line(editor) as connection:
            ask(
                connection, do="edit", edit={"kind": "pivot", "spots": [{"at": [3, 4]}]}
            )
    assert editor.returncode == 0
    assert "O = [3, 4]" in editor.said[0]
    assert "new.toml was not saved" in editor.said[1]
    assert not list(tmp_path.iterdir())


def test_bad_starts_name_their_cause(run, tmp_path):
    (tmp_path / "bad.toml").write_text("points = [")
    assert "bad.toml: not valid TOML" in run("edit bad.toml", code=2).err
    assert "does not exist" in run("edit nowhere/a.toml", code=2).err
    assert "did you mean 'jansen'" in run("edit jansn", code=2).err
    assert "--port" in run("edit --port 70000", code=2).err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"--port {port}: " in run(f"edit --port {port}", code=2).err

"""Throwaway accounts, a hub on loopback and a student in Chromium, for its test and benchmark."""

import json
import os
import pwd
import secrets
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import APIResponse, Browser, Page, expect

from tools.browser import PATIENCE, run_all

ADD_ACCOUNTS = Path(__file__).with_name("add-accounts")
# Send code to a kernel as JupyterLab does, and gather what it prints or raises.
EXECUTE = """([address, code]) => new Promise((resolve, reject) => {
    const socket = new WebSocket(address), id = crypto.randomUUID();
    let text = "";
    socket.onclose = () => reject(new Error("the kernel's connection closed"));
    socket.onopen = () => socket.send(JSON.stringify({
        header: {msg_id: id, msg_type: "execute_request", session: id, version: "5.3"},
        parent_header: {}, metadata: {}, channel: "shell",
        content: {code, silent: false, store_history: false, stop_on_error: false}}));
    socket.onmessage = ({data}) => {
        if (typeof data != "string") return;
        const {parent_header, msg_type, content} = JSON.parse(data);
        if (parent_header.msg_id != id) return;
        if (msg_type == "stream") text += content.text;
        if (msg_type == "error") text += `${content.ename}: ${content.evalue}`;
        if (content.execution_state == "idle") { resolve(text.trim()); socket.close(); }
    };
    setTimeout(() => reject(new Error("the kernel did not answer")), 300000);
})"""


def wait_until(happened: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not happened():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.3)


def exists(name: str) -> bool:
    try:
        pwd.getpwnam(name)
    except KeyError:
        return False
    return True


@dataclass(frozen=True)
class Account:
    name: str
    password: str

    @property
    def home(self) -> Path:
        return Path(pwd.getpwnam(self.name).pw_dir)


def new_name(role: str) -> str:
    return f"{role}-{secrets.token_hex(4)}"


@contextmanager
def throwaway_account(name: str, folder: Path) -> Iterator[Account]:
    """Make the account as a lecturer would, and remove it with its home folder afterwards."""
    if exists(name) or Path("/home", name).exists():
        raise RuntimeError(f"{name} exists already, and is not ours to touch")
    (listing := folder / f"{name}.txt").write_text(name)
    try:
        printed = subprocess.check_output([ADD_ACCOUNTS, listing], text=True)
        yield Account(*printed.strip().split(":"))
    finally:
        if exists(name):
            subprocess.run(["userdel", "--remove", name], check=True)


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in held]


@dataclass(frozen=True)
class Hub:
    address: str
    pid: int


def hub_command(course: Path) -> list[str]:
    """The documented command, with the two inner ports moved to where nothing else listens."""
    inner, proxy = free_ports(2)
    return [
        *(f"{course}/bin/jupyterhub", "-f", f"{course}/hub/jupyterhub_config.py"),
        f"--JupyterHub.hub_port={inner}",
        f"--ConfigurableHTTPProxy.api_url=http://127.0.0.1:{proxy}",
    ]


@contextmanager
def running_hub(
    course: Path, folder: Path, students: Sequence[Account], **settings: object
) -> Iterator[Hub]:
    """Write the class list and the settings in `folder`, and run the hub there."""
    scheme = "https" if "certificate" in settings else "http"
    address = f"{scheme}://127.0.0.1:{free_ports(1)[0]}"
    lines = (f"{k} = {json.dumps(v)}\n" for k, v in (settings | {"address": address}).items())
    (folder / "settings.toml").write_text("".join(lines))
    (folder / "students.txt").write_text("".join(f"{each.name}\n" for each in students))
    with (log := folder / "log.txt").open("wb") as output:
        hub = subprocess.Popen(
            hub_command(course), cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        wait_until(lambda: hub.poll() is not None or "now running" in log.read_text(), "the hub")
        if hub.poll() is not None:
            raise RuntimeError("the hub did not start")
        yield Hub(address, hub.pid)
    except BaseException:
        print(log.read_text()[-4000:])
        raise
    finally:
        hub.terminate()
        hub.wait(PATIENCE)
        with suppress(FileNotFoundError, ProcessLookupError):  # left if the hub was still starting
            os.kill(int((folder / "jupyterhub-proxy.pid").read_text()), signal.SIGTERM)


@contextmanager
def log_in(browser: Browser, hub: Hub, account: Account) -> Iterator[Page]:
    """Fill in the hub's form in a browser profile of its own, whatever comes of it."""
    expect.set_options(timeout=1000 * PATIENCE)
    with browser.new_context(
        base_url=hub.address,
        viewport={"width": 1400, "height": 1000},
        ignore_https_errors=True,  # the rehearsal's certificate is its own
    ) as profile:
        profile.set_default_timeout(1000 * PATIENCE)
        page = profile.new_page()
        page.goto("/")
        page.get_by_label("Username").fill(account.name)
        page.get_by_label("Password").fill(account.password)
        page.get_by_role("button", name="Sign in").click()
        yield page


class Lab:
    """The JupyterLab that a login leads to."""

    def __init__(self, page: Page) -> None:
        expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
        expect(page.get_by_text("| Idle")).to_be_visible()
        config = json.loads(page.locator("#jupyter-config-data").text_content() or "")
        self.page, self.base, self.token = page, config["baseUrl"], config["token"]

    def request(self, path: str, method: str = "GET", data: object = None) -> APIResponse:
        """A request with this student's credentials. A relative path is on their own server."""
        return self.page.request.fetch(
            path if path.startswith("/") else self.base + path,
            method=method,
            data=data,
            headers={"Authorization": f"token {self.token}"},
        )

    def kernels(self) -> dict[str, str]:
        return {s["name"]: s["kernel"]["id"] for s in self.request("api/sessions").json()}

    def execute(self, code: str, lesson: str = "00_start_here.ipynb") -> str:
        origin = self.page.evaluate("location.origin").replace("http", "ws", 1)
        address = f"{origin}{self.base}api/kernels/{self.kernels()[lesson]}/channels"
        return str(self.page.evaluate(EXECUTE, [address, code]))

    def cells(self, lesson: str) -> list[dict[str, Any]]:
        return list(self.request(f"api/contents/my-course/{lesson}").json()["content"]["cells"])

    def run(self, lesson: str) -> None:
        """Open the lesson, choose Run All, and wait until its last cell has run."""
        self.page.goto(f"{self.base}lab/tree/my-course/{lesson}?reset")
        expect(self.page.get_by_role("heading", name=f"{lesson[:2]} · ").first).to_be_visible()
        run_all(self.page)
        count = sum(c["cell_type"] == "code" and c["source"] != "" for c in self.cells(lesson))
        progress = "print(getattr(__import__('sys'), 'last_type', len(In) - 1))"

        def finished() -> bool:
            if not (reply := self.execute(progress, lesson) or "0").isdigit():
                raise RuntimeError(f"{lesson} raised {reply}")
            return int(reply) >= count

        wait_until(finished, f"the end of {lesson}")

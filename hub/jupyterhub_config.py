"""JupyterHub for one class on one Linux server. Use this file as it stands: see docs/hub.md.

Start the hub as root in the class's folder. That holds students.txt and, if they are wanted,
admins.txt and settings.toml. The hub keeps its database there too.
"""

import math
import pwd
import sys
import tomllib
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlsplit

from tornado.web import HTTPError
from traitlets.config import Config

COURSE = Path(sys.prefix)
DEFAULTS = {"address": "http://127.0.0.1:8000", "certificate": "", "key": "", "idle_minutes": 60}


def stop(file: str, problem: str) -> NoReturn:
    sys.exit(f"The hub cannot start: {Path(file).absolute()} {problem}")


def read(file: str) -> str:
    try:
        return Path(file).read_text(encoding="utf-8-sig") if Path(file).exists() else ""
    except (OSError, UnicodeError) as error:
        stop(file, f"cannot be read as UTF-8 text: {error}")


def accounts_in(file: str) -> set[str]:
    names = {line.partition("#")[0].strip() for line in read(file).splitlines()} - {""}
    for name in sorted(names):
        if name != name.lower():
            stop(file, f"names {name!r}, but JupyterHub takes only names in lower case.")
        try:
            if pwd.getpwnam(name).pw_uid == 0:
                stop(file, f"names {name!r}, the superuser. Use an ordinary account.")
        except KeyError:
            stop(file, f"names {name!r}, which is no account here. See hub/add-accounts.")
    return names


def read_settings(file: str) -> dict[str, Any]:
    try:
        settings: dict[str, Any] = DEFAULTS | tomllib.loads(read(file))
    except tomllib.TOMLDecodeError as error:
        stop(file, f"is not valid TOML: {error}")
    if unknown := sorted(settings.keys() - DEFAULTS.keys()):
        stop(file, f"sets {unknown[0]!r}. The settings are {', '.join(DEFAULTS)}.")
    minutes = settings["idle_minutes"]
    if type(minutes) not in (int, float) or not 0 < minutes < math.inf:
        stop(file, f"needs a positive number for idle_minutes, not {minutes!r}.")
    try:
        address = urlsplit(str(settings["address"]))
        whole = address.scheme in ("http", "https") and address.hostname and address.port
    except ValueError:
        whole = False
    if not whole:
        stop(file, f'needs an address with a port, such as "{DEFAULTS["address"]}".')
    if address.scheme == "https":
        for name in ("certificate", "key"):
            if not Path(str(settings[name])).is_file():
                stop(file, f"asks for HTTPS, but its {name}, {settings[name]!r}, is not a file.")
    elif address.hostname not in ("127.0.0.1", "localhost", "::1"):
        stop(file, "would send passwords over the network unencrypted. Use an https address.")
    elif settings["certificate"] or settings["key"]:
        stop(file, "has a certificate or a key, so its address must begin with https.")
    return settings


class Refusal(HTTPError):
    def __init__(self, message: str) -> None:
        super().__init__(403, "%s", message)
        self.jupyterhub_message = message  # what the student is shown


def check_account(spawner: Any) -> None:
    """Runs before each server starts, since a login outlasts a change to the list."""
    name = spawner.user.name
    if name not in students | admins:
        raise Refusal(f"{name} is not on the class list.")
    home = Path(pwd.getpwnam(name).pw_dir)
    if not home.is_dir():
        raise Refusal(f"The home folder of {name}, {home}, does not exist.")
    if home.stat().st_mode & 0o077:
        raise Refusal(f"Others can look into {home}. Ask for: chmod 700 {home}")


students, admins = accounts_in("students.txt"), accounts_in("admins.txt")
if not students:
    state = "names nobody" if Path("students.txt").exists() else "is missing"
    stop("students.txt", f"{state}. It lists the students' accounts, one on each line.")
settings = read_settings("settings.toml")
idle = math.ceil(60 * settings["idle_minutes"])

c: Config = globals()["c"]  # JupyterHub provides it

# The proxy is all that a browser reaches. Everything behind it listens on loopback.
c.JupyterHub.bind_url = settings["address"]
c.JupyterHub.ssl_cert = settings["certificate"]
c.JupyterHub.ssl_key = settings["key"]
c.ConfigurableHTTPProxy.command = [str(COURSE / "hub/node_modules/.bin/configurable-http-proxy")]

# The two lists alone decide who logs in, whoever the hub's database remembers.
c.JupyterHub.authenticator_class = "pam"
c.Authenticator.allowed_users = students | admins
c.Authenticator.allow_existing_users = False
c.Authenticator.delete_invalid_users = True  # forget accounts that the machine no longer has
c.JupyterHub.load_roles = [
    {
        "name": "teacher",
        "users": sorted(admins),
        "scopes": ["admin-ui", "list:users", "read:users", "admin:servers", "access:servers"],
    }
]

# Each server runs under its student's account. `course new` never replaces a file.
c.JupyterHub.spawner_class = "localprocess"
c.Spawner.pre_spawn_hook = check_account
c.Spawner.cmd = ["sh", "-c", 'course new ~/my-course; exec jupyterhub-singleuser "$@"', "sh"]
c.LocalProcessSpawner.popen_kwargs = {"umask": 0o077}
c.Spawner.default_url = "/lab/tree/my-course/00_start_here.ipynb"
c.Spawner.http_timeout = 300  # a whole class logs in at once
c.Spawner.env_keep = []
c.Spawner.environment = {
    "PATH": f"{COURSE / 'bin'}:/usr/local/bin:/usr/bin:/bin",
    "LANG": "C.UTF-8",
    "COURSE_DATA": str(COURSE / "data"),
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}
c.Spawner.args = [
    f"--MappingKernelManager.cull_idle_timeout={idle}",
    f"--MappingKernelManager.cull_interval={math.ceil(idle / 12)}",
    "--MappingKernelManager.cull_connected=True",  # a forgotten tab keeps no kernel
    f"--ServerApp.shutdown_no_activity_timeout={idle}",
    # A kernel publishes its outputs on a loopback port, which every account can reach.
    "--MappingKernelManager.transport_encryption=auto",
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]

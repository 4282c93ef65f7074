"""A class on hub/jupyterhub_config.py, with real accounts and Chromium. Start it with .ci/hub."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
import requests
from playwright.sync_api import expect
from traitlets.config.loader import PyFileConfigLoader

from hub.rehearsal import (
    ADD_ACCOUNTS,
    Lab,
    exists,
    hub_command,
    log_in,
    new_name,
    running_hub,
    throwaway_account,
    wait_until,
)
from tools.browser import PATIENCE, chromium

EDITED, UNEDITED = "03_hull_pca_var.ipynb", "01_pca_from_scratch.ipynb"
NEWS = "A paragraph that only the newer lesson has."
REFUSED = "Invalid username or password"


@pytest.fixture(scope="module")
def trial():
    if "COURSE_HUB_TRIAL" not in os.environ:
        pytest.fail("start these tests with .ci/hub, which installs the hub for them")
    return Path(os.environ["COURSE_HUB_TRIAL"])


@pytest.fixture(scope="module")
def course(trial):
    return trial / "course"


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def people(trial, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lists")
    with ExitStack() as stack:
        roles = ["student-a", "student-b", "teacher", "outsider"]
        yield [stack.enter_context(throwaway_account(new_name(role), folder)) for role in roles]


def move_a_slider(page):
    explorer = page.locator(".jp-NotebookPanel:visible .course-explorer", has_text="Factors kept")
    window = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer")
    window.evaluate("e => e.scrollTop = 0")
    # JupyterLab draws only the cells near the window.
    down = "e => { e.scrollTop += 900; if (e.scrollTop + 1200 > e.scrollHeight) e.scrollTop = 0 }"
    wait_until(lambda: explorer.is_visible() or window.evaluate(down), "the explorer")
    before = explorer.locator("img").get_attribute("src")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(explorer.locator(".widget-readout").first).to_have_text("3")
    expect(explorer.locator("img")).not_to_have_attribute("src", before)


def note_of(account):
    return f"# A note by {account.name}"


def edit_and_save(lab, account):
    page = lab.page
    page.locator(".jp-NotebookPanel:visible").get_by_title("Insert a cell below").first.click()
    page.locator(".jp-NotebookPanel:visible .jp-Cell.jp-mod-active .cm-content").click()
    page.keyboard.insert_text(note_of(account))
    page.keyboard.press("ControlOrMeta+s")
    file = account.home / "my-course" / EDITED
    whole = re.compile(note_of(account).encode() + rb".*\n}\n$", re.DOTALL)
    wait_until(lambda: whole.search(file.read_bytes()), "the edit to be saved")


def check_the_kernel(lab, account, course):
    assert lab.execute("import os, pwd; print(pwd.getpwuid(os.getuid()).pw_name)") == account.name
    blas = "import scipy.linalg, threadpoolctl as t; "
    assert lab.execute(blas + "print({p['num_threads'] for p in t.threadpool_info()})") == "{1}"
    library = lab.execute("import course_lib; print(course_lib.__file__)")
    assert library.startswith(str(course))
    assert lab.execute(f"open({library!r}, 'a')").startswith("PermissionError")
    connection = "import ipykernel; print(ipykernel.get_connection_info())"
    assert json.loads(lab.execute(connection))["curve_publickey"]


def check_privacy(lab, account, other):
    """Each way of reading works on the student's own lesson, and is refused on the other's."""
    for who, allowed in [(account, True), (other, False)]:
        reply = lab.request(f"/user/{who.name}/api/contents/my-course/{EDITED}")
        assert (reply.status, note_of(who) in reply.text()) == (200 if allowed else 403, allowed)
        file = str(who.home / "my-course" / EDITED)
        read = lab.execute(f"print({note_of(who)!r} in open({file!r}).read())")
        assert read.startswith("True" if allowed else "PermissionError")
    assert lab.execute(f"import os; os.listdir('{other.home}')").startswith("PermissionError")
    assert lab.request("/hub/api/users").status == 403
    with lab.page.context.new_page() as tab:
        assert tab.goto(f"/user/{other.name}/lab").status in (403, 404)
        expect(tab.get_by_text(re.compile("not have permission|No access")).first).to_be_visible()


def release_newer_lessons(clone, course):
    subprocess.run([sys.executable, "-m", "tools.record_versions"], cwd=clone, check=True)
    for name in (EDITED, UNEDITED):
        lesson = nbformat.read(clone / "notebooks" / name, 4)
        lesson.cells.append(nbformat.v4.new_markdown_cell(NEWS))
        nbformat.write(lesson, clone / "notebooks" / name)
    subprocess.run([clone / "hub/install", course], check=True)


def test_two_students_work_apart_and_keep_their_edits(browser, trial, course, people, tmp_path):
    a, b = students = people[:2]
    originals = trial / "clone/notebooks"
    with running_hub(course, tmp_path, students) as hub, ExitStack() as stack:
        labs = {}
        for student in students:
            labs[student] = lab = Lab(stack.enter_context(log_in(browser, hub, student)))
            copies = {path.name for path in (student.home / "my-course").glob("*.ipynb")}
            assert copies == {path.name for path in originals.glob("*.ipynb")}
            check_the_kernel(lab, student, course)
            lab.run(EDITED)
            move_a_slider(lab.page)
            edit_and_save(lab, student)
        check_privacy(labs[a], a, b)
        check_privacy(labs[b], b, a)
    saved = {each: (each.home / "my-course" / EDITED).read_bytes() for each in students}

    release_newer_lessons(trial / "clone", course)
    with running_hub(course, tmp_path, students) as hub:
        for student in students:
            copy = student.home / "my-course"
            with log_in(browser, hub, student) as page:
                lab = Lab(page)
                assert (copy / EDITED).read_bytes() == saved[student]
                assert NEWS not in (copy / UNEDITED).read_text()
                assert f"Kept your edited {EDITED}" in lab.execute("!course update ~/my-course")
                assert (copy / EDITED).read_bytes() == saved[student]
                assert note_of(student) in [cell["source"] for cell in lab.cells(EDITED)]
                for name in (UNEDITED, EDITED.replace(".ipynb", ".new.ipynb")):
                    assert lab.cells(name)[-1]["source"] == NEWS


def check_refused(browser, hub, account):
    with log_in(browser, hub, account) as page:
        expect(page.get_by_text(REFUSED)).to_be_visible()


def test_only_the_lists_let_people_in(browser, course, people, tmp_path):
    a, b, teacher, outsider = people
    (tmp_path / "admins.txt").write_text(teacher.name)
    with running_hub(course, tmp_path, [a, b]) as hub:
        check_refused(browser, hub, replace(a, password=b.password))
        check_refused(browser, hub, outsider)
        assert f"User '{outsider.name}' not allowed" in (tmp_path / "log.txt").read_text()
        assert not (outsider.home / "my-course").exists()

        b.home.chmod(0o755)
        try:
            with log_in(browser, hub, b) as page:
                expect(page.get_by_text(f"chmod 700 {b.home}").first).to_be_visible()
                cookies = page.context.cookies()
        finally:
            b.home.chmod(0o700)

        with log_in(browser, hub, teacher) as page:
            Lab(page)
            page.goto("/hub/admin")
            row = page.get_by_role("row").filter(has_text=a.name)
            row.get_by_role("button", name="Start Server").click()
            log = tmp_path / "log.txt"  # the page is not refreshed after a slow start
            wait_until(lambda: f"User {a.name} took" in log.read_text(), "the student's server")
            page.goto(f"/user/{a.name}/lab/tree/my-course")
            page.get_by_role("button", name="Authorize").click()
            expect(page.locator(".jp-DirListing")).to_contain_text(EDITED)

    # The hub's database and a browser both remember student B, who has now left the class.
    with running_hub(course, tmp_path, [a]) as hub:
        check_refused(browser, hub, b)
        with browser.new_context() as profile:
            profile.add_cookies(cookies)
            (page := profile.new_page()).goto(f"{hub.address}/hub/spawn")
            expect(page.get_by_text("is not on the class list").first).to_be_visible()


def test_https_and_an_idle_kernel(browser, course, people, tmp_path):
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -days 1"
    names = "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *request.split(), *names.split()], cwd=tmp_path, check=True)
    settings = {"certificate": "certificate.pem", "key": "key.pem", "idle_minutes": 0.25}
    with running_hub(course, tmp_path, people[:1], **settings) as hub, requests.Session() as direct:
        direct.trust_env = False
        assert direct.get(f"{hub.address}/hub/login", verify=tmp_path / "certificate.pem").ok
        with log_in(browser, hub, people[0]) as page:
            expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
            log, kernels = tmp_path / "log.txt", ["pgrep", "-u", people[0].name, "-f", "ipykernel"]
            wait_until(lambda: "Culling 'idle' kernel" in log.read_text(), "the idle time to pass")
            wait_until(lambda: subprocess.run(kernels).returncode == 1, "the kernel to end")


def test_without_a_class_list_the_hub_says_so_and_stops(course, tmp_path):
    done = subprocess.run(
        hub_command(course), cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE
    )
    assert done.returncode == 1
    assert f"{tmp_path}/students.txt is missing" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.fixture
def configure(course, people, tmp_path, monkeypatch):
    """Read the configuration as JupyterHub does, and start nothing."""
    monkeypatch.chdir(tmp_path)
    Path("students.txt").write_text(people[0].name)
    return PyFileConfigLoader(str(course / "hub/jupyterhub_config.py")).load_config


def test_a_list_from_windows_is_read_and_the_default_is_loopback(configure, people):
    a, b = (each.name for each in people[:2])
    Path("students.txt").write_bytes(f"\ufeff{a}\r\n\r\n# Tuesdays\r\n {b}  # late\r\n".encode())
    config = configure()
    assert config.Authenticator.allowed_users == {a, b}
    assert config.JupyterHub.bind_url == "http://127.0.0.1:8000"
    done = subprocess.run([ADD_ACCOUNTS, "students.txt"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr.splitlines() == [f"{name} exists, and is left as it is." for name in (a, b)]


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("students.txt", "# nobody yet\n\n", "names nobody"),
        ("students.txt", "no-such-account", "'no-such-account', which is no account"),
        ("students.txt", "Student-A", "lower case"),
        ("students.txt", "\xe9", "UTF-8"),
        ("admins.txt", "root", "superuser"),
        ("settings.toml", "address = ", "not valid TOML"),
        ("settings.toml", "adress = 1", "sets 'adress'"),
        ("settings.toml", "idle_minutes = 0", "positive number"),
        ("settings.toml", 'address = "127.0.0.1"', "address with a port"),
        ("settings.toml", 'address = "http://0.0.0.0:8000"', "unencrypted"),
        ("settings.toml", 'address = "https://127.0.0.1:8000"', "certificate, '', is not a file"),
        ("settings.toml", 'key = "key.pem"', "must begin with https"),
    ],
)
def test_a_mistake_in_the_class_folder_is_named(configure, file, text, message):
    Path(file).write_text(text, encoding="latin-1")
    with pytest.raises(SystemExit, match=f"{file} .*{message}"):
        configure()


def test_a_list_with_a_bad_name_makes_no_account(trial, tmp_path):
    (listing := tmp_path / "students.txt").write_text(f"Student B\n{(name := new_name('student'))}")
    done = subprocess.run([ADD_ACCOUNTS, listing], capture_output=True, text=True)
    assert done.returncode == 1
    assert "'Student B' is no name" in done.stderr
    assert not exists(name)


def test_the_rehearsal_leaves_an_existing_account_alone(people, tmp_path):
    name = people[3].name
    with pytest.raises(RuntimeError, match="exists already"), throwaway_account(name, tmp_path):
        pass
    assert people[3].home.is_dir()


def test_the_installer_leaves_another_folder_alone(trial, tmp_path):
    (tmp_path / "marks.csv").touch()
    done = subprocess.run([trial / "clone/hub/install", tmp_path], capture_output=True, text=True)
    assert done.returncode == 1
    assert "holds something else" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["marks.csv"]

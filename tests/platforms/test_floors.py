"""The lowest versions that pyproject.toml allows, all at once."""

import json
import os
import re
import subprocess
import time
import urllib.request

import pytest
from packaging.version import Version

from course_lib.support import resources
from tests.platforms import older
from tools.browser import OFFLINE

# Between them they use SciPy, statsmodels, arch, threadpoolctl, tqdm, uploads and the report.
LESSONS = [path for path in resources.lessons() if path.name[:2] in ("03", "05", "13", "19", "20")]


@pytest.fixture(scope="module")
def floors():
    environment = older.Environment.named("floors")
    environment.once(lambda archive: environment.run("pip", "install", archive))
    return environment


def test_exactly_the_floors_are_installed_and_they_agree(floors):
    installed = floors.versions()
    for name, floor in older.floors().items():
        assert Version(installed[name]) == Version(floor), name
    floors.run("pip", "check")


def test_the_export(floors, tmp_path):
    floors.run("course", "export", tmp_path / "site", "--still")
    for lesson in resources.lessons():
        assert list(tmp_path.rglob(f"{lesson.stem}.html")), lesson.stem


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_prints_what_is_stored_and_its_panels_work(floors, lesson):
    older.check_lesson(floors, lesson)


def test_workbooks_encodings_and_downloads(floors):
    older.check_files(floors)


def test_the_report(floors, tmp_path):
    older.check_report(floors, tmp_path)


def test_jupyterlab_starts_and_serves_the_lessons(floors, tmp_path):
    names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    env, log = os.environ | {name: str(tmp_path / name) for name in names}, tmp_path / "log.txt"
    command = [floors.folder / "bin/course", "lab", *OFFLINE]
    with log.open("wb") as output:
        server = subprocess.Popen(
            command, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + older.PATIENCE
        while not (found := re.search(r"(http://127\.0\.0\.1:\d+)\S+(token=\w+)", log.read_text())):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{found[1]}/lab?{found[2]}", timeout=older.PATIENCE) as page:
            assert b"@deathbeds/jupyterlab-deck" in page.read()
        with direct.open(f"{found[1]}/api/contents?{found[2]}", timeout=older.PATIENCE) as listing:
            served = {file["name"] for file in json.load(listing)["content"]}
        assert served >= {lesson.name for lesson in resources.lessons()}
    finally:
        server.terminate()
        server.wait(older.PATIENCE)

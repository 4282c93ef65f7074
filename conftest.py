"""Which tests share a process, and which need data.

Tests and replications skip without their data, or fail if COURSE_REQUIRE_DATA is set.
"""

import os
import re
from functools import cache

import pytest

from course_lib.data import originals

# tests/released/ runs its notebooks itself.
collect_ignore_glob = ["tests/released/*/*.ipynb"]


def group(item):
    """Tests that share something slow to make, such as a kernel or a lesson that has been run."""
    folder = item.path.parent.name
    if folder == "lessons" and (lesson := re.search(r"\[(\d+)[._]", item.name)):
        return f"lesson-{int(lesson[1])}"
    if "site" in getattr(item, "fixturenames", ()):
        return "site"
    return None if folder == "released" else f"{folder}-{item.path.stem}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items if config.pluginmanager.hasplugin("xdist") else []:
        if name := group(item):
            item.add_marker(pytest.mark.xdist_group(name))


def lack(reason):
    (pytest.fail if os.environ.get("COURSE_REQUIRE_DATA") else pytest.skip)(reason)


@cache
def absent_for(user):
    sources = originals.sources().items()
    return [name for name, s in sources if user in (name, *s.replications) and s.absent()]


def need(user):
    """`user` is a replication, or the name of a source."""
    if absent := absent_for(user):
        lack(f"the original data are absent: see `course fetch {absent[0]}`")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if item.path.parent.name == "replications":
        need(item.path.stem)


@pytest.fixture
def need_originals():
    return need


@pytest.fixture
def lacking():
    return lack

"""What a student takes under the hub: the table of docs/hub.md. It makes two accounts for a while.

sudo .venv/bin/python -m benchmarks.hub /opt/course
"""

import argparse
import os
import subprocess
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.measure import head, row
from hub.rehearsal import Lab, log_in, new_name, running_hub, throwaway_account
from tools.browser import chromium

# By their peaks in docs/performance.md.
LIGHTEST = "18_many_curves.ipynb"
HEAVIEST = ["21_risk_contributions.ipynb", "13_factor_garch.ipynb", "19_cointegration.ipynb"]


def processes(*selection: str) -> list[str]:
    return subprocess.check_output(["ps", "-o", "pid=", *selection], text=True).split()


def report(label: str, pids: list[str]) -> None:
    kib: Counter[str] = Counter()
    ticks = 0
    for pid in pids:
        for line in Path("/proc", pid, "smaps_rollup").read_text().splitlines()[1:]:
            kib[line.split(":")[0]] += int(line.split()[1])
        # User and system time, with those of the children that have ended.
        ticks += sum(map(int, Path("/proc", pid, "stat").read_text().split(")")[-1].split()[11:15]))
    sizes = [f"{kib[kind] * 1024 / 1e6:.0f}" for kind in ("Rss", "Pss")]
    row([label, len(pids), *sizes, f"{ticks / os.sysconf('SC_CLK_TCK'):.0f}"])


def disk(folder: Path) -> str:
    return f"{int(subprocess.check_output(['du', '-sB1', folder]).split()[0]) / 1e6:,.0f} MB"


def enter(page: Page) -> Lab:
    """Load JupyterLab and leave it, since it would start again a kernel that we shut down."""
    lab = Lab(page)
    page.goto("/hub/home")
    return lab


def run(lab: Lab, lesson: str) -> None:
    """Send the lesson's cells to a new kernel, through the proxy and the student's server."""
    session = {"path": f"my-course/{lesson}", "name": lesson, "type": "notebook"}
    lab.request("api/sessions", "POST", session)
    sources = [cell["source"] for cell in lab.cells(lesson) if cell["cell_type"] == "code"]
    lab.execute(f"for _cell in {sources!r}: get_ipython().run_cell(_cell, True)", lesson)
    if (error := lab.execute("print(vars(__import__('sys')).get('last_type'))", lesson)) != "None":
        raise RuntimeError(f"{lesson} raised {error}")


def shut_kernels(lab: Lab) -> None:
    for kernel in lab.kernels().values():
        lab.request(f"api/kernels/{kernel}", "DELETE")


def measure(course: Path) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        pair = [stack.enter_context(throwaway_account(new_name("student"), folder)) for _ in "ab"]
        hub = stack.enter_context(running_hub(course, folder, pair))
        browser = stack.enter_context(chromium())
        neighbour, lab = (enter(stack.enter_context(log_in(browser, hub, each))) for each in pair)
        run(neighbour, LIGHTEST)  # PSS halves the libraries that the two share
        student = ["-u", pair[1].name]

        head("State", "Processes", "RSS, MB", "PSS, MB", "CPU seconds so far")
        report("Logged in, with lesson 00 open", processes(*student))
        shut_kernels(lab)
        report("The server alone", processes(*student))
        run(lab, LIGHTEST)
        report(f"Lesson {LIGHTEST[:2]} run", processes(*student))
        shut_kernels(lab)
        for count, lesson in enumerate(HEAVIEST, 1):
            run(lab, lesson)
            numbers = ", ".join(name[:2] for name in HEAVIEST[:count])
            report(f"Lessons {numbers} run", processes(*student))
        proxy = (folder / "jupyterhub-proxy.pid").read_text()
        report("The hub and its proxy", [str(hub.pid), proxy])
        print(f"\nInstallation: {disk(course)}. A student's home folder: {disk(pair[1].home)}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hub", description=__doc__)
    parser.add_argument("course", type=Path, help="the folder that hub/install filled")
    measure(parser.parse_args().course.resolve())

"""Start JupyterLab on a copy of the course. Its token and loopback defaults are left alone."""

import os
import sys
from importlib.metadata import version
from pathlib import Path

from course_lib.support import resources


def lab_arguments(options: list[str]) -> list[str]:
    """The user's options, and those of ours that they do not already settle."""
    arguments = []
    if not any("default_url" in option for option in options):
        arguments.append(f"--LabApp.default_url=/lab/tree/{resources.lessons()[0].name}")
    # JupyterLab refuses to start as root, which is who a newcomer in a container is.
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options:
        arguments.append("--allow-root")
    return arguments + options


def open_lab(folder: Path, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    if version("ipywidgets").startswith("7."):  # JupyterLab 4 may be unable to draw them
        print("If sliders show as errors, run: pip install --upgrade ipywidgets")
    print("Starting JupyterLab. If no browser opens, use the address with ?token= printed below.")
    print("Press Ctrl-C twice to stop it.", flush=True)
    os.chdir(folder)
    sys.argv = ["jupyter-lab", *lab_arguments(options)]
    LabApp.launch_instance()

"""Releasing, collecting and marking, on top of nbgrader."""

"""Three graded assignments, as an nbgrader course. See docs/assignments.md."""

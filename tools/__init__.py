"""Scripts and helpers for those who work on the course."""

"""Hidden tests, reference numbers and the marker's guidance. None of it is released."""

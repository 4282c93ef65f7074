"""How a book follows from an id. Releasing copies this code into the students' notebook."""

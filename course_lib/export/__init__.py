"""The course as web pages and slide decks."""

"""The HTTP service: schemas, wire formats and limits over the library.
No mathematics lives here."""

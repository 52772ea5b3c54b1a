"""What people copy from a program or a book: lists in several languages, and formulas. Nothing is ever run."""

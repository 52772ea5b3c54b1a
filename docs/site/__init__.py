"""Makes a site of the README, the pages in docs/ and the library's docstrings: `make docs`."""

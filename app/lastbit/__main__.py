"""`python -m lastbit`."""

import sys

from lastbit.cli import main

# The service's processes import this module again as they start.
if __name__ == "__main__":
    sys.exit(main())

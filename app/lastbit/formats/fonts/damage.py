"""Turns fontTools' failures into refusals."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from lastbit.core.errors import InputError, LastbitError, shortened


@contextmanager
def refusing_damage() -> Iterator[None]:
    """fontTools meets a damaged file with any kind of exception, and logs its quirks to standard error."""
    logger, quiet = logging.getLogger("fontTools"), logging.NullHandler()
    logger.addHandler(quiet)
    try:
        yield
    except (LastbitError, MemoryError):
        raise
    except ImportError:
        raise InputError("WOFF2 needs Brotli: pip install brotli") from None
    except Exception as error:
        raise InputError(f"is damaged, or fontTools cannot read it: {shortened(repr(error), 90)}") from None
    finally:
        logger.removeHandler(quiet)

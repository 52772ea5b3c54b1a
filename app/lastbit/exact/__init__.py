"""The last resort: exact arithmetic on FLINT.
It prepares what is no double, and answers what floating point could not prove."""

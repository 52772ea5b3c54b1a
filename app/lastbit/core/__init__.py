"""What every other folder stands on: errors, arrays, spaces, settings, the runtime,
and the one import of the compiled module."""

from lastbit.core import _native as native

__all__ = ["native"]

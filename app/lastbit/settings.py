"""The library's settings, read from `LASTBIT_*` variables on first use."""

from lastbit.core.settings import Environment, InstructionSet, Settings, check_degree, current, load, override

__all__ = ["Environment", "InstructionSet", "Settings", "check_degree", "current", "load", "override"]

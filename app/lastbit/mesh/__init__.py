"""Curved meshes, and the transfer of fields between them.
Their files are read and written in `formats`."""

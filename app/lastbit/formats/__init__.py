"""Users' files: tables of numbers, JSON, SVG, DXF, fonts and meshes.
Bytes go in and plain arrays come out, so that every way in can use the same readers."""

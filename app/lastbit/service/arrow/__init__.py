"""Arrow's stream format, as far as columns of numbers need it.

PyArrow would be a third of the installation, and the small libraries fail on streams that it writes: see
docs/install.md. The positions of fields are those of Message.fbs and Schema.fbs in Arrow's specification.
"""

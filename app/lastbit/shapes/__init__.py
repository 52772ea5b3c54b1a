"""The public nouns, a file each.
They check and hold users' numbers, and leave the work to `evaluation` and `geometry`."""

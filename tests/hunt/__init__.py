"""Compares every `auto` kernel with exact arithmetic, for as long as asked. See docs/hunt.md."""

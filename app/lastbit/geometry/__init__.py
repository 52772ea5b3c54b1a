"""Roots, intersections and regions.
A kernel answers where it can prove its answer, and `exact` where it cannot."""

"""The order of the site's pages: from the tutorial through the guides and the reference to the proofs."""

REFERENCE, UNLISTED = "Python reference", "More"
#: A page of docs/ that is not named here goes under `UNLISTED`.
SECTIONS = {
    "Start": "install tutorial",
    "Polynomials and splines": (
        "evaluation polynomials complex-values complex-roots methods splines spline-roots spline-rewriting"
    ),
    "Curves and outlines": (
        "geometry rational-intersections spline-intersections lengths nearest paths path-data path-intersections fonts"
    ),
    "Meshes": "triangles transfer mesh-files cluster",
    "Command and service": "command number-files service clients replicas",
    REFERENCE: "",
    "Evidence and design": "benchmarks platforms hunt architecture",
    "Proofs": (
        "proofs bounds structure series-bounds spline-bounds running-bounds geometry-proofs "
        "exact-intersections contact-proofs booleans transfer-method"
    ),
    UNLISTED: "",
}


def contents(pages: list[str], reference: list[str]) -> str:
    """The sidebar, as MyST's directives."""
    listed = " ".join(SECTIONS.values()).split()
    entries = {title: [f"docs/{name}" for name in names.split() if name in pages] for title, names in SECTIONS.items()}
    entries[REFERENCE] = [f"reference/{name}" for name in reference]
    entries[UNLISTED] = [f"docs/{name}" for name in pages if name not in listed]
    return "".join(
        "\n".join(["", "```{toctree}", ":hidden:", f":caption: {title}", "", *names, "```", ""])
        for title, names in entries.items()
        if names
    )

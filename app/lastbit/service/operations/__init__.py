"""Every operation of the service, by path."""

from lastbit.service.operation import Operation
from lastbit.service.operations import (
    complex_roots,
    complex_values,
    evaluation,
    geometry,
    measures,
    nearest,
    path_meetings,
    path_regions,
    reading,
    rewriting,
    spline_geometry,
    spline_rewriting,
    spline_values,
    transfer,
    triangles,
)

OPERATIONS = {
    found.path: found
    for module in (
        evaluation,
        complex_values,
        complex_roots,
        rewriting,
        geometry,
        nearest,
        measures,
        spline_values,
        spline_geometry,
        spline_rewriting,
        path_regions,
        path_meetings,
        triangles,
        transfer,
        reading,
    )
    for found in vars(module).values()
    if isinstance(found, Operation)
}

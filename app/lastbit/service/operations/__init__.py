"""Every operation of the service, by path."""

from lastbit.service.operation import Operation
from lastbit.service.operations import evaluation, geometry, reading, rewriting, triangles

OPERATIONS = {
    found.path: found
    for module in (evaluation, rewriting, geometry, triangles, reading)
    for found in vars(module).values()
    if isinstance(found, Operation)
}

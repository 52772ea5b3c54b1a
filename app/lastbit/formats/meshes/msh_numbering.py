"""From Gmsh's tags, which may be sparse, unordered or repeated, to indices."""

from __future__ import annotations

import numpy as np

from lastbit.core.arrays import Indices, first_index
from lastbit.core.errors import InputError
from lastbit.formats.meshes.msh_sections import Elements, Nodes


class Lookup:
    def __init__(self, tags: Indices) -> None:
        self._order = np.argsort(tags, kind="stable")
        self._sorted = tags[self._order]

    def __call__(self, tags: Indices) -> Indices:
        """Where each tag is first listed, or -1."""
        places = np.searchsorted(self._sorted, tags).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[places] == tags, self._order[places], -1)


class Numbering:
    """Triangle `i` of the file's list has the nodes `listed[i]`, and is element `element_of[i]` of the mesh."""

    def __init__(self, nodes: Nodes, elements: Elements, grouped_entities: bool) -> None:
        self._grouped_entities, self._grouped_elements = grouped_entities, bool(elements.groups.any())
        self.node_tags, self.listed_tags, self.other_tags = nodes.tags, elements.tags, elements.other_tags
        self.find_node, self.find_listed = Lookup(nodes.tags), Lookup(elements.tags)
        if (again := self.find_node(nodes.tags) != np.arange(len(nodes.tags))).any():
            raise InputError(f"node {nodes.tags[again][0]} is defined twice")
        self.listed = self.find_node(elements.nodes)
        if (missing := self.listed < 0).any():
            place = first_index(missing)
            element, node = elements.tags[place[0]], elements.nodes[place]
            raise InputError(f"element {element} has a node out of range: there is no node {node}")
        originals = _originals(self.listed, elements.groups)
        kept = originals == np.arange(len(originals))
        self.element_of = (np.cumsum(kept) - 1)[originals]
        self.elements, self.element_tags = self.listed[kept], elements.tags[kept]

    def unexplained(self, absent: Indices) -> Indices:
        """Those of these tags, which a view has and the mesh lacks, that Gmsh cannot have left out.

        Gmsh saves only what is in a physical group, if there is one, but saves a view whole. Format 4.1 keeps
        the tags of the rest, and format 2.2 has none above 0 for it.
        """
        if self._grouped_entities:
            return absent[:0]
        return absent[absent > 0] if self._grouped_elements else absent

    def check_element_tags(self) -> None:
        """Data can refer to an element only if no other has its tag."""
        shared = self.element_of[self.find_listed(self.listed_tags)] != self.element_of
        if (shared := shared | np.isin(self.listed_tags, self.other_tags)).any():
            raise InputError(f"two different elements have the tag {self.listed_tags[shared][0]}")


def _originals(listed: Indices, groups: Indices) -> Indices:
    """Each triangle's first listing. Format 2.2 repeats one for each physical group, reversed if the group is."""
    own = np.arange(len(listed))
    if (groups == groups[0]).all():
        return own
    keys = np.sort(listed, axis=1)
    order = np.lexsort(keys.T)
    starts = np.append(True, (keys[order[1:]] != keys[order[:-1]]).any(axis=1))
    first = np.empty_like(own)
    first[order] = order[starts][np.cumsum(starts) - 1]
    return np.where(groups != groups[first], first, own)

"""One triangle and one quadrilateral, in the text formats of solvers."""

import numpy as np

POINTS = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [2, 0.1]])
CELLS = [("quad", np.array([[0, 1, 2, 3]])), ("triangle", np.array([[1, 4, 2]]))]

ABAQUS = """*Heading
** A comment
*Part, name=Plate
*Node
10, 0., 0.
20, 1., 0.
30, 1., 1.
*node, nset=Far
40, 0., 1.
50, 2., 1.D-1
*Element, type=CPE4R, elset=Steel
7, 10, 20,
30, 40
*Element, type=cps3
9, 20, 50, 30
*Elset, elset=All, generate
7, 9, 2
*End Part
*Assembly, name=Assembly
*Instance, name=Plate-1, part=Plate
*End Instance
*Node
10, 5., 5., 0.
*Elset, elset=_left, internal, instance=Plate-1
7,
*Surface, type=ELEMENT, name=inlet
_left, S4
*End Assembly
*Node Output
U
"""
SU2 = """% A comment
NDIME= 2
NELEM= 2
9 0 1 2 3 0
5 1 4 2 1
NPOIN= 5
0 0 0
1 0 1
1 1 2
0 1 3
2 0.1 4
NMARK= 1
MARKER_TAG= inlet
MARKER_ELEMS= 1
3 3 0
"""
MEDIT = """MeshVersionFormatted 1
Dimension
2
Vertices 5
0 0 0
1 0 0
1 1 0
0 1 0
2 0.1 0
Edges
1
4 1 8
Quadrilaterals
1
1 2 3 4 3
Triangles
1
2 5 3 0
End
"""
TEXTS = {"abaqus": ABAQUS, "su2": SU2, "medit": MEDIT}

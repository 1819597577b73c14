"""Prints what meshio finds in a file of boxes.

The first line has the type of the cells and the number of points. Each cell then has a line: class,
level, signed volume, least corner and greatest corner.
"""

import sys

import meshio
import numpy

# Simplices that fill a cell, and are all positive only if its corners are in VTK's order.
SIMPLICES = {
    "quad": [[0, 1, 2], [0, 2, 3]],
    "hexahedron": [[0, a, b, 6] for a, b in [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]],
}

mesh = meshio.read(sys.argv[1])
(block,) = mesh.cells
dimensions = len(SIMPLICES[block.type][0]) - 1
assert not mesh.points[:, dimensions:].any()

corners = mesh.points[block.data, :dimensions]
simplices = corners[:, SIMPLICES[block.type]]
determinants = numpy.linalg.det(simplices[:, :, 1:] - simplices[:, :, :1])
assert (determinants > 0).all()
volumes = determinants.sum(axis=1) / {2: 2, 3: 6}[dimensions]

print(block.type, len(mesh.points))
data = [mesh.cell_data[name][0] for name in ["class", "level"]]
table = numpy.column_stack([*data, volumes, corners.min(axis=1), corners.max(axis=1)])
numpy.savetxt(sys.stdout, table, fmt="%.17g")

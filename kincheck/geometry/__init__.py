"""A design to its contacts: points, normals, curvatures, materials and edges."""

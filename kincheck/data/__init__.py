"""The libraries of materials, friction, bolts and magnets."""

"""JSON Schemas of the files that kincheck reads and writes."""

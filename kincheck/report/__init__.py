"""The review document and its figures."""

"""Numbers to numbers. Nothing here knows of designs, rules or output."""

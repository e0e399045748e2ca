"""Measurements and rules to findings."""

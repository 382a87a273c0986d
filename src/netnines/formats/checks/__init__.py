"""Warnings about what was read and what was not. No check changes a value."""

"""Outage logs: their dates and their tickets."""

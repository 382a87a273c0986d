"""Breakers, disconnectors and standby links: what a fault trips, and for how long."""

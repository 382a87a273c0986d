"""What to build: the cheapest network for each level of availability."""

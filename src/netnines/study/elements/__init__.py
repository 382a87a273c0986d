"""Which links, nodes and groups there are, how long they are, and how each fails."""

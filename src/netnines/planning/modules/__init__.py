"""How many modules each link needs, once the links and their ways are fixed."""

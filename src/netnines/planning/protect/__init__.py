"""The two paths of a protected circuit."""

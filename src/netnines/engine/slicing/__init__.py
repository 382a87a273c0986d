"""One sweep cut into slices, for many machines."""

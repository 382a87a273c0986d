"""How far figures may be out, given how well the failure data are known."""

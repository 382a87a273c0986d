"""What must work: connectivity, customers, traffic or routes, behind one interface."""

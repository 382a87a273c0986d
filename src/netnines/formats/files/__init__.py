"""What every reader starts from: a file as bytes, text or XML, and the list of formats."""

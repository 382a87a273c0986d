"""What an outage log shows, and how the model compares with it."""

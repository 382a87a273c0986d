"""Plans that move links or add capacity, for any service: what they cost, and the best of them."""

"""What the plan on screen costs, how good it is, and what is wrong with it."""

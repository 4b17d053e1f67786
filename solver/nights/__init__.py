"""Real nights: what a plan costs on dated freight, and the changes that pay for one night."""

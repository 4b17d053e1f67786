"""The problem, a plan, and what the plan costs and breaks: what every method shares."""

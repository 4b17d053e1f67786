"""Simulated annealing over departures, by ruin and recreate."""

"""Finds towns and postcodes on the globe, in the gazetteer that ships with the application."""

"""Reads the values of tables whose layout is settled, and checks them."""

"""Katayama and Yurimoto's method. Numbers in brackets are their equations; docs/paper-method.md is the guide."""

"""Icons, example projects and the base map. Read them through importlib.resources."""

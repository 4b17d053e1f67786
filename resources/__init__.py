"""Icons, example projects, the base map and the gazetteer. Read them through importlib.resources."""

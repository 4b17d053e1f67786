"""The boxes and menus in the bar above the map."""

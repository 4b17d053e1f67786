"""The network as a map: on screen, where it can be edited, and in exported images."""

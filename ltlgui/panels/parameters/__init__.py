"""The forms for the settings of the network and of the solver."""

"""The parts of the temperature page: the profile grid and the list of loggers."""

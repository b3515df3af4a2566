"""The simulated study that shows the app."""

"""The Report value, its plots, and its writers."""

"""Jolly-Seber estimates for a population that fish enter and leave between events.

Results are arrays with one place for each event. NaN marks what the data cannot estimate.
"""

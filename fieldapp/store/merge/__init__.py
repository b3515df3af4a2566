"""Combines project files.

A merge takes the union of two logs, then works out the records from that union alone. So the
order of merging, and how often it is repeated, cannot matter.
"""

"""The Enter tab: the two paper forms."""

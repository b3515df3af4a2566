"""The Review tab: settling findings, and proofreading."""

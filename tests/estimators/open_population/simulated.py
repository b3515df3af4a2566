"""Capture histories from a population whose size and survival are known."""

import numpy as np

from fieldapp.estimators.open_population.histories import RELEASED_MARKED, Histories


def simulate(rng, size=1000, events=9, survival=0.7, capture=0.3, transient=0.0):
    """The population is `size` at every event. Transients leave after their first event."""
    alive, newest, caught = np.arange(size), size, []
    first_new = 0
    for _ in range(events):
        caught.append(alive[rng.random(size) < capture])
        leaves = (alive >= first_new) & (rng.random(size) < transient)
        alive = alive[(rng.random(size) < survival) & ~leaves]
        first_new, newest = newest, newest + size - len(alive)
        alive = np.r_[alive, first_new:newest]
    seen = np.zeros((newest, events), dtype=bool)
    for event, fish in enumerate(caught):
        seen[fish, event] = True
    seen = seen[seen.any(axis=1)]
    return Histories(seen, np.full(len(seen), RELEASED_MARKED))

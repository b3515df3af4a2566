"""Times 10,000 resamples of a mean of 500 lengths, by fieldapp and by R's boot."""

import shutil
import statistics
import subprocess
import sys
import timeit

import numpy as np

from fieldapp.estimators.length_standard import resampled_means

TIMES_FASTER = 3
_RESAMPLES, _RUNS = 10_000, 5
# Only the call is timed, not R's start.
_R_SCRIPT = f"""
library(boot)
lengths <- scan(file("stdin"), quiet = TRUE)
once <- function() system.time(boot(lengths, function(x, i) mean(x[i]), {_RESAMPLES}))[["elapsed"]]
cat(median(replicate({_RUNS}, once())))
"""


def _seconds_in_r(lengths):
    if not (rscript := shutil.which("Rscript")):
        return None
    lines = [part for line in _R_SCRIPT.strip().splitlines() for part in ("-e", line)]
    run = subprocess.run(
        [rscript, *lines], input=" ".join(map(str, lengths)), capture_output=True, text=True
    )
    return float(run.stdout) if run.returncode == 0 else None


def measure() -> tuple[float, float | None]:
    """Median seconds for ours and for R's; None where R or its boot package is missing."""
    lengths = np.random.default_rng(1).normal(275, 35, 500).round().tolist()
    ours = timeit.repeat(lambda: resampled_means(lengths, _RESAMPLES, 1), number=1, repeat=_RUNS)
    return statistics.median(ours), _seconds_in_r(lengths)


if __name__ == "__main__":
    ours, theirs = measure()
    print(f"10,000 resamples of a mean of 500 lengths: {ours:.3f} s")
    if theirs is None:
        sys.exit("R with its boot package is needed for the comparison.")
    print(f"R's boot: {theirs:.3f} s, {theirs / ours:.1f} times as long (budget {TIMES_FASTER})")
    sys.exit(theirs < TIMES_FASTER * ours)

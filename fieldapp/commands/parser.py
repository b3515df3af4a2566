"""An argument parser whose complaints are one sentence."""

import argparse
from typing import NoReturn

from fieldapp.errors import InputError


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str) -> None:
        # An abbreviated flag would stop working the day that a similar flag is added.
        super().__init__(
            prog,
            description=description,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message} (see {self.prog} --help).")

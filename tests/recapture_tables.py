"""Published recapture tables: areas, recaptures, marked, examined.

Paxson: Wuttig (2010), Tables 5 and 6. Crosswind: Schwanke (2009), Tables 8 to 10.
Harrison River female Chinook, 2011: the example in C. J. Schwarz's SPAS package.
"""

import numpy as np

from fieldapp.estimators.recapture_table import RecaptureTable


def table(areas, recaptures, marked, examined, tag_loss=None):
    names = tuple(areas.split())
    figures = recaptures, marked, examined, tag_loss or [0] * len(examined)
    arrays = (np.array(figure, dtype=float) for figure in figures)
    return RecaptureTable(names[: len(marked)], names[: len(examined)], *arrays)


_QUADRANTS = "NW NE SW SE"
# fmt: off
F02_F03 = table(_QUADRANTS, [[2, 0, 0, 0], [2, 26, 2, 1], [0, 2, 40, 6], [0, 0, 8, 39]],
                [3, 87, 134, 165], [58, 185, 277, 138])
F02_S03 = table(_QUADRANTS, [[0, 0, 0, 0], [0, 2, 2, 0], [1, 1, 2, 1], [3, 0, 8, 1]],
                [4, 121, 156, 210], [49, 27, 93, 20])
F03_F04 = table(_QUADRANTS, [[10, 1, 0, 0], [7, 59, 1, 0], [0, 3, 89, 2], [1, 0, 7, 12]],
                [58, 185, 277, 138], [42, 172, 222, 67])
F03_S04 = table(_QUADRANTS, [[0, 0, 2, 1], [2, 1, 6, 6], [5, 1, 16, 8], [2, 1, 6, 1]],
                [58, 185, 328, 87], [48, 41, 197, 104])
S03_S04 = table("A B C D E F G H",
                [*[[0] * 8] * 4, [0, 0, 0, 0, 0, 2, 0, 0], [0, 0, 0, 0, 1, 2, 1, 0],
                 [0, 0, 1, 1, 1, 6, 20, 0], [0, 0, 0, 0, 0, 1, 0, 0]],
                [32, 19, 23, 24, 31, 24, 93, 17], [24, 7, 35, 41, 30, 117, 189, 0])
CROSSWIND_2007 = table("A B C", [[0, 1, 0], [1, 2, 3], [1, 3, 10]],
                       [26, 89, 184], [41, 80, 118], tag_loss=[0, 0, 1])
HARRISON = table("1 2 3 4 5 6",
                 [[4, 2, 1, 1, 0, 0], [12, 7, 14, 1, 3, 0], [7, 11, 41, 9, 1, 1],
                  [1, 13, 40, 12, 9, 1], [0, 1, 8, 8, 3, 0], [0, 0, 0, 0, 0, 1]],
                 [138, 367, 860, 743, 329, 66], [768, 1221, 2240, 982, 624, 130])
# fmt: on

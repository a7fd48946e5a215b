"""The sizes past which the reader refuses, and the error with which it does."""

from derive.errors import InputError
from derive.language import Reason

LARGEST_FILE = 20_000_000  # bytes
LONGEST_FORMULA = 50_000  # characters, and tokens once macros are expanded
DEEPEST_NESTING = 40  # brackets, fractions or roots inside one another
MOST_EXPANSIONS = 2000  # of macros, in one formula
MOST_DIGITS = 4000  # of one written number
LARGEST_MAGNITUDE = 100_000  # the power of ten of any value
LARGEST_MATRIX = 12  # rows or columns


class Unreadable(InputError):
    """Text that the reader does not understand; `at` is the offset of the place."""

    def __init__(self, reason: Reason, at: int = -1) -> None:
        super().__init__(reason)
        self.at = at

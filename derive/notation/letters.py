"""The conventions for letters. Besides units and the constants e, i, j and π, no other letter sways a verdict."""

from derive.notation.vocabulary import words

COUNTERS = words("n m k N p")  # They may be whole numbers, as in sin(nπ) = 0.
INTEGRATION_CONSTANTS = words("C c K")
DIFFERENCES = ("Δ", "δ", "d", "Delta")  # A name that starts so may be a difference of temperatures.

import os

from derive.runtime.faults import RAISE

os.environ[RAISE] = "1"  # An error of our own fails the test, in any process.

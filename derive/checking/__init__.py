"""What each `=` in a document claims, given the lines before it."""

from derive.checking.files import check
from derive.checking.report import Link, Report

__all__ = ["Link", "Report", "check"]

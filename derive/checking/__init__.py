"""What each `=` in a document claims, given the lines before it."""

from derive.checking.checker import check, check_files
from derive.checking.report import Link, Report

__all__ = ["Link", "Report", "check", "check_files"]

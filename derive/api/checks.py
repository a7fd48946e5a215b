"""The public way to check documents."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor

from derive import checking
from derive.checking.files import check_parts, read_parts


class Report(checking.Report):
    """What was found in one document. A notebook shows it typeset."""

    def _repr_html_(self) -> str:
        from derive.sheets.report import report_html

        return report_html(self)

    def __repr__(self) -> str:
        return str(self)


def check(text: str, *, identities: bool = False, path: str = "<text>") -> Report:
    """Judge every `=` of a document. The ending of `path` may say whether it is Markdown, LaTeX, text or a notebook.

    With `identities` every `=` is a claim about all real values of its symbols.
    """
    return Report(**vars(checking.check(text, identities=identities, path=path)))


def check_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    identities: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> list[Report]:
    """One report for each file, and for each document in a folder. One that cannot be read has an `error`."""
    found = check_parts(read_parts(paths), identities=identities, jobs=jobs, executor=executor)
    return [Report(**vars(report)) for report in found]

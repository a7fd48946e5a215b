"""The public way to check documents."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace

from derive import checking
from derive.checking.files import FilePath, check_opened, open_files


class Report(checking.Report):
    """What was found in one document. A notebook shows it typeset."""

    def _repr_html_(self) -> str:
        from derive.sheets.report import report_html

        return report_html(self)

    def __repr__(self) -> str:
        return str(self)


def check(text: str, *, identities: bool = False, path: FilePath = "<text>", root: FilePath | None = None) -> Report:
    """Judge every `=` of a document. The ending of `path` may say whether it is Markdown, LaTeX, text or a notebook.

    With `identities` every `=` is a claim about all real values of its symbols. The files that a LaTeX text includes
    are read only from the folder `root`, and from the folder of `path` if that is an existing file.
    """
    return _public(checking.check(text, identities=identities, path=path, root=root))


def check_files(
    paths: Iterable[FilePath],
    *,
    identities: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    root: FilePath | None = None,
) -> list[Report]:
    """One report for each file, and for each document in a folder. One that cannot be read has an `error`.

    A file that another of them includes is reported only as a part of that one. Included files are read from the
    main file's folder, and from the wider folder `root`.
    """
    found = check_opened(open_files(paths, root), identities=identities, jobs=jobs, executor=executor)
    return [_public(report) for report in found]


def _public(report: checking.Report) -> Report:
    return replace(Report(**vars(report)), included=tuple(map(_public, report.included)))

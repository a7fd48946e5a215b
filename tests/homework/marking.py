"""What `derive.check` makes of a generated page."""

from derive import check

STANDING = ("proved", "confirmed", "rounding")


def links(page, text):
    return check(text, path="homework" + page.suffix).as_json()["links"]


def _is_listed(link):
    return link["verdict"] == "unreadable" or (link["verdict"] == "undecided" and bool(link["values"]))


def fate_of_right(found):
    """Of a right page with these links: `refuted`, `listed`, `holds` if its last link stands, or else `silent`."""
    if any(link["verdict"] == "refuted" for link in found):
        return "refuted"
    if any(map(_is_listed, found)):
        return "listed"
    return "holds" if found and found[-1]["verdict"] in STANDING else "silent"


def fate_of_slip(page, found):
    """It has `passed` if each link that it makes false is proved, confirmed or rounding.

    Otherwise it is `refuted` if a link of its chain is, `listed` if one is unreadable or undecided with both values
    shown, and else `silent`.
    """
    chain = [link for link in found if link["line"] >= page.slip_line]
    if len(chain) >= -min(page.slip.false) and all(chain[index]["verdict"] in STANDING for index in page.slip.false):
        return "passed"
    if any(link["verdict"] == "refuted" for link in chain):
        return "refuted"
    return "listed" if any(map(_is_listed, chain)) else "silent"

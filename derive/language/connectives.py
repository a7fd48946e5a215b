"""Words between formulas."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


OR = words("or ou oder sau lub или")
CONDITIONS = OR | words("for if when at otherwise provided pour si für wenn pentru dacă dla gdy при если для para")
CONNECTIVES = CONDITIONS | words(
    """and where with so thus hence then since as but therefore because i.e. gives is et avec donc où soit car und
    mit also și deci unde cu iar oraz gdzie и где откуда тогда т.е. con donde"""
)
# Words that carry on the arithmetic of a formula beside them.
HALF_SAID = words(
    """of times plus minus by over modulo remainder from than squared cubed twice half root percent thousand million
    billion dozen divided multiplied base choose factorial point mod binary r rem rest reste reszta ост остаток"""
)

"""A quick share of the generated homework. `python -m benchmarks.homework` marks any number of pages."""

import pytest

from tests.homework.marking import fate_of_right, fate_of_slip, links
from tests.homework.pages import page

SEEDS = range(120)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_right_page_stands_and_its_slip_does_not_pass(seed):
    each = page(seed)
    assert fate_of_right(links(each, each.right)) == "holds", each.right
    assert fate_of_slip(each, links(each, each.spoilt)) != "passed", each.spoilt


def test_the_share_has_each_family_of_slip():
    assert {page(seed).slip.kind.partition(":")[0] for seed in SEEDS} == {"answer", "numbers", "calculus", "matrices"}


def test_a_page_depends_on_its_seed_alone():
    assert page(7) == page(7) != page(8)

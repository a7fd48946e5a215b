"""TEMPORARY: `kind`, `args` and `text` on the typed nodes, for the checker that was written against them."""

from derive.notation import tree

_KINDS = {
    tree.Sum: "+",
    tree.Product: "*",
    tree.Parallel: "∥",
    tree.Quotient: "/",
    tree.Power: "^",
    tree.Polar: "∠",
    tree.Signed: property(lambda node: node.sign),
    tree.Brackets: "()",
    tree.OneSided: "side",
    tree.Series: property(lambda node: "product" if node.is_product else "sum"),
    tree.Evaluated: "at",
}
_TEXTS = {
    tree.Product: property(lambda node: "×" * node.cross),
    tree.Quotient: property(lambda node: ":" * node.colon),
    tree.Call: property(lambda node: node.function),
    tree.Apply: property(lambda node: node.name),
    tree.Indexed: property(lambda node: node.index),
    tree.OneSided: property(lambda node: node.side),
    tree.Limit: property(lambda node: node.side),
    tree.Opaque: property(lambda node: str(node.what)),
}

for each in tree.Node.__subclasses__():
    each.kind = _KINDS.get(each, each.__name__.lower())
    each.args = each.children
    each.text = _TEXTS.get(each, "")

"""docs/grammar.md says what the parser does."""

import ast
import re
from pathlib import Path
from typing import get_args

from derive.language.words import ENGLISH, tables
from derive.notation import grammar
from derive.notation.tree import Expr

PAGE = (Path(__file__).parents[2] / "docs" / "grammar.md").read_text(encoding="utf-8")
NO_RULES = ("cursor", "lookahead", "parser")


def written_rules():
    """Each rule of the page, with the rules that it names."""
    text = "".join(re.findall(r"```ebnf\n(.*?)```", PAGE, re.S))
    text = re.sub(r'"[^"]*"|\(\*.*?\*\)', "", text)
    rules = [rule.split("=") for rule in text.split(";") if rule.strip()]
    return {name.strip(): set(re.findall(r"\b[a-z_]+\b", body)) for name, body in rules}


def parser_rules():
    """Each public function that reads from the cursor, with those that it calls itself or through its helpers."""
    calls = {}
    for path in Path(grammar.__file__).parent.glob("*.py"):
        module = ast.parse(path.read_text(encoding="utf-8"))
        classes = [node for node in module.body if isinstance(node, ast.ClassDef) and node.name.endswith("Reader")]
        for function in (node for holder in (module, *classes) for node in holder.body):
            reads = isinstance(function, ast.FunctionDef) and function.args.args[0].arg in ("cursor", "self")
            if reads and path.stem not in NO_RULES:
                called = (node.func for node in ast.walk(function) if isinstance(node, ast.Call))
                calls[function.name] = {ast.unparse(name).rpartition(".")[2] for name in called}

    def reached(name):
        own = calls[name] & calls.keys()
        return set().union(*(reached(each) if each.startswith("_") else {each} for each in own))

    return {name: reached(name) for name in calls if not name.startswith("_")}


def test_the_rules_are_the_functions_of_the_parser_and_name_those_that_they_call():
    assert written_rules() == parser_rules()


def test_every_way_of_reading_is_listed():
    ways = tables(ENGLISH)["ways"].values()
    assert [way for way in ways if not re.search(re.escape(way).replace(r"\{name\}", r"\w+"), PAGE)] == []


def test_every_class_of_node_is_listed():
    assert [each.__name__ for each in get_args(Expr) if f"`{each.__name__}`" not in PAGE] == []

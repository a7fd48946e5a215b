"""The kinds of step: a class for each, with the function that builds it on a ledger, and a module for each family."""

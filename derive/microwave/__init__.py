"""The laws of lines, guides, cavities and networks, each stated once, as functions from formulas to formulas.

Phasors are peak values with the time factor exp(jωt), and everything is in SI.
"""

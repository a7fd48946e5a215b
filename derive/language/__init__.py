"""Human words: the cues that we read and the phrases that we write, in one data file for each language."""

from derive.language.reasons import Detail, Reason
from derive.language.words import cue_pattern, cue_words, pattern_of

__all__ = ["Detail", "Reason", "cue_pattern", "cue_words", "pattern_of"]

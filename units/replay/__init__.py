"""Sends again the hand-offs of an earlier run."""

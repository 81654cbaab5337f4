"""Swaps a lab for its coarse form, fits that form, and replays earlier runs."""

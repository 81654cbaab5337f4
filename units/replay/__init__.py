"""Sends again the hand-offs of an earlier run.

`parameters` holds them as text, which `labfed` fills in from that run's results, and `unit` sends each at its old time.
"""

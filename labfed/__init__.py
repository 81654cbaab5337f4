"""Federated simulation of hospital laboratories."""

"""Vans that fetch specimens from sites and bring them to labs."""

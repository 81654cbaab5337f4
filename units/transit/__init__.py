"""Orderlies and nurses who take patients and specimens along a hospital's corridors."""

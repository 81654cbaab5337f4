"""Pathologists who report samples between call-outs, meetings, clinics and teaching."""

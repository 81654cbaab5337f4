"""Time and hand-offs. Nothing here knows of hospitals."""

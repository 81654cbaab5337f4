"""report.html: one file, drawn from a results folder alone."""

from labfed.presenting.report.drawing import charts_of, draw_report

__all__ = ["charts_of", "draw_report"]

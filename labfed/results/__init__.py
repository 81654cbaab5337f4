"""From records to tables, the summary and the results folder."""

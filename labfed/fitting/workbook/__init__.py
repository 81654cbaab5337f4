"""The parameter workbook of Chan and Moretti, turned into a scenario."""

"""The study as an Excel workbook."""

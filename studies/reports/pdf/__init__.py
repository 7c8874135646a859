"""The study as a PDF, set by Typst."""

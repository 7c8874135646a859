"""Find a table on a sheet and tell its columns apart, given a vocabulary for its headings."""

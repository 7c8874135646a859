"""Read a CMMS export of work orders, with no database."""

"""PostgreSQL and Valkey from their wheels, for an installation with no servers of its own."""

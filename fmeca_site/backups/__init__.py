"""Backups: every table's rows in one ZIP file, with the migrations that gave them their shape.

They are not made with pg_dump, which refuses a newer server and writes statements that an older
one may not know. Rows in COPY's text format read the same on every version.
"""

"""The edges that touch files: decoding text, reading tables, writing whole files."""

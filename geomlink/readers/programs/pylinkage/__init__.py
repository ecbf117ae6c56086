"""The JSON that pylinkage's ``mechanism_to_json`` writes.

``items`` checks its joints and links, ``plates`` joins bars into bodies, and
``reading`` makes the mechanism.
"""

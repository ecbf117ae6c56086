"""The file formats that ship with geomlink: one module each, found through entry points."""

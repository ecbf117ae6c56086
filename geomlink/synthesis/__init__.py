"""From a requirement to a linkage. Whatever a search finds, the kernel has the last word on it."""

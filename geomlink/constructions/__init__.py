"""The construction layer. It works with straightedge and compass, and never sees the kernel."""

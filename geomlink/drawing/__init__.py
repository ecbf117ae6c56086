"""The scene, and the functions that compose one."""

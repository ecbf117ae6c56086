"""What the page shows, as JSON: the drawing, what can be picked, forms and plots."""

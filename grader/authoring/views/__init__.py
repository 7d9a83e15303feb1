"""The pages on which templates are browsed, edited and previewed."""

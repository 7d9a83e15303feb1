"""What methods share whose sheets are lists of labelled results."""

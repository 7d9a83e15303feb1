"""Feedback PDFs and exports."""

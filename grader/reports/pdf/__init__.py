"""PDFs by ReportLab. Nothing here imports Django, so commands can use it without a database."""

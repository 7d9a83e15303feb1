"""One person's data: finding it all, exporting it and erasing it."""

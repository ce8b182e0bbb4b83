"""Routes in XML: RTZ, S-421 and GPX."""

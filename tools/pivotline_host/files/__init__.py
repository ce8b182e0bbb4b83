"""Users' files and text: reading them however they were saved, and writing results safely."""

"""How long a faulty instrument can mislead, and how often sound ones are doubted."""

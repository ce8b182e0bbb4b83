"""Who is believed: one rule for every quantity, and the round in which it is applied."""

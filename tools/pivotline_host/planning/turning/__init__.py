"""Her turning data: found from recorded turns, and the turns that it allows."""

"""From what was recorded to what is known of each unit, and from that to a plain sample."""

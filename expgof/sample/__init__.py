"""From what was recorded to a plain sample: exact, complete, and exponential if the lifetimes are."""

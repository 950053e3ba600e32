"""Is a log of events steady, and if not, why?"""

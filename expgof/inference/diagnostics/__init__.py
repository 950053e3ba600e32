"""How do the lives depart from the exponential, and how far?"""

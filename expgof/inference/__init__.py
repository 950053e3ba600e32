"""Results, as numbers and notes. One folder answers each question.

- ``gof``: are the lives exponential?
- ``diagnostics``: how do they depart from it, and how far?
- ``fits``: what are they instead, and which numbers may be quoted?
- ``groups``: do groups differ?
- ``events``: is a log of events steady?

``sample`` prepares the data for all of them, and ``analysis`` asks them in turn.
"""

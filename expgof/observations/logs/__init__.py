"""From the times of events, of one machine or a fleet, to the gaps between them.

``event_log`` goes through these steps. Start there.

1. ``window`` reads the stated observation period, with ``calendar`` for dates.
2. ``timeline`` sorts each machine's events between the start and the end of its observation.
3. ``clock`` finds the step of a coarse clock, and imputes each time within its tick.
4. The gaps go on as lifetimes. ``periods`` keeps the times in order, for the checks of a steady process.
"""

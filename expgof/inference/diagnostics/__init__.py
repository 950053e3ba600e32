"""How do the lives depart from the exponential, and how far?

The departure, in the order of its steps:

- ``departure`` measures its size, and holds the result.
- ``hazard_shapes`` ranks the shapes that the hazard may have, from ``smooth_hazards`` and ``step_hazards``.
- ``direction`` names the best shape that the record allows.
- ``few_rows`` sees whether a few stray rows carry a rejection. Then no shape is named.
- ``departure_notes`` chooses what the summary says of it.

For the plots: ``bands`` has the Q-Q plot's band (with ``local_levels``) and the hazard's, ``schedule`` the counts at
shared inspections, and ``residual_life`` the mean life left at each age.
"""

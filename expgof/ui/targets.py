"""The two things that a user may hold the data to: a promised mean, and how wrong the exponential may be."""

from dataclasses import replace

import streamlit as st

from expgof import Settings
from expgof.present.wording import CONTROLS
from expgof.ui import controls
from expgof.ui.visitor import DataSource


def with_targets(settings: Settings, source: DataSource) -> Settings:
    with st.popover("Check a target"):
        stated_mean = controls.number(
            CONTROLS["stated_mean"],
            "stated_mean",
            None,
            0.0,
            of=source,
            format="%g",
            step=1.0,
            placeholder="In the unit of the data",
            help="Tests a mean that a supplier or a simulation promises.",
        )
        points = controls.number(
            f"{CONTROLS['tolerance']}, in percentage points",
            "tolerance",
            None,
            0.001,
            99.0,
            format="%g",
            step=1.0,
            placeholder="Such as 5",
            help="Tells whether the exponential's chance of failing is within so many percentage points of the truth, "
            "at every age seen. The verdict does not change.",
        )
    return replace(settings, stated_mean=stated_mean, tolerance=None if points is None else points / 100)

"""Links to the app's views, and the address that each leaves once it is open."""

from pathlib import Path
from urllib.parse import parse_qs

from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[2]

LINKS_0_1 = {
    "streamlit_app.py": [
        "example=remission&by=arm&plot=Histogram&group=control",
        "example=remission&column=weeks&event=relapse&event_value=1&alpha=0.01&seed=3&replications=999&simulate=True",
        "tests=henze:auto&tests=gini&origin=min&null=henze:auto&plot=Cumulative hazard",
        "example=rounded_repairs&rounding=down&resolution=1&origin=age&threshold=2&plot=Total time on test",
        "example=leukemia&rounding=exact&gaps=True&decimal=.&header=True&resamples=100",
    ],
    "pages/Tuning.py": [
        "example=leukemia&test=henze&henze_at=2",
        "tuning_view=Power against the parameter&samples=100&size=10&against=weibull:1.5",
    ],
    "pages/Residual_life.py": ["example=bank_waiting&age=4&residual_tests=ks"],
    "pages/Critical_values.py": [
        "curves=gini&curves=zk&levels=0.05&largest=100",
        "critical_view=Look up one&T=20&critical_test=za",
        "critical_view=Check the true size&checked=25",
        "critical_view=Refit a surface&refit=1000&critical_test=gini",
    ],
    "pages/Power.py": [
        "power_tests=ks&alternatives=gamma:2&n=15&cases=200&beyond=0.5",
        "power_view=A paper's study&preset=madukaife&preset_cases=100",
        "power_view=How many observations?&size_test=gini&target=0.5&size_against=uniform",
    ],
    "pages/Model_check.py": ["example=ph_lognormal&baseline=exponential&model_tests=ks&replications=199"],
    "pages/Learn.py": [
        "draw=2",
        "lesson=The textbook KS p-value",
        "lesson=Memorylessness&shape=2&used=0.5",
        "lesson=Rounding&step=0.2",
        "lesson=Picking the smallest p&tried=5",
        "lesson=Catalogue of tests&entry=za",
    ],
}
VIEWS_0_2 = {
    "streamlit_app.py": [
        "",
        "example=cracks&log_axes=True&overlay=True&plot=Hazard",
        "example=remission&by=arm&group=control&rounding=up&censoring=exact&where=weeks > 1",
        "example=valve_seats&watched_from=0&watched_until=800",
        "example=aircon_30&cutoff=300&null=combined",
    ],
    "pages/Which_model.py": ["example=cracks&share=25&survive_to=500&fit_tests=zk&replications=99"],
    "pages/Tuning.py": ["replications=999", "tuning_view=Allison's tables&allison_test=baringhaus_henze"],
    "pages/Residual_life.py": ["example=leukemia&log_axes=True"],
    "pages/Critical_values.py": ["", "critical_view=The range of T&ranges=20-60&range_samples=1000&estimator=gls"],
    "pages/Power.py": [
        "power_tests=ks&alternatives=gamma:2&n=15&cases=100&plan_censor_at=2",
        "power_view=A paper's study&preset=smuts&preset_cases=100",
        "power_view=Draw a sample&draw_from=gamma:2&draw_size=30",
    ],
    "pages/Model_check.py": ["example=remission&covariates=arm&replications=99"],
    "pages/Learn.py": ["guess_qq=1&qq_n=50", "lesson=Draw a sample"],
}
"""What the recorder opens. It stores each address as the app wrote it, with every setting and the version."""


def opened(page, link):
    """The app, and the settings in its address."""
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(parse_qs(link) if isinstance(link, str) else link)
    app.switch_page(page).run()
    return app, {name: [value] if isinstance(value, str) else value for name, value in app.query_params.items()}

"""Learn: five live demonstrations, and the catalogue of tests."""

import streamlit as st

from expgof.figures import lessons as pictures
from expgof.inference.single import list_tests
from expgof.present.references import REFERENCES
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import NOTATION
from expgof.studies import lessons
from expgof.ui import controls, text
from expgof.ui.frame import chart, page
from expgof.ui.picker import BY_FAMILY, test_label


def size_slider(name: str, sizes: list[int], default: int) -> int:
    return controls.choice("Sample size", name, sizes, default, widget=st.select_slider)


def take_home(sentence: str) -> None:
    st.success(sentence, icon=":material/lightbulb:")


def true_plots() -> None:
    left, right = st.columns([3, 1])
    with left:
        n = size_slider("qq_n", [10, 20, 50, 100, 500], 20)
    with right:
        draw = controls.number("Draw number", "draw", 1, 1, 10_000, help="Step it to draw new samples.")
    take_home("Every line here is truly exponential: the top of a Q-Q plot always wanders, so judge it against a band.")
    chart(pictures.true_qq_plot(lessons.true_exponentials(n, draw)), key="lesson")


def textbook() -> None:
    lesson = lessons.textbook_ks(size_slider("ks_n", [10, 20, 50, 100, 200], 50))
    wrong, right = lesson.false_alarms
    take_home(
        "Estimating the rate pulls the curve towards the data, so the textbook KS p-value is too large: "
        f"at the 5% level it rejects **{wrong:.1%}** of exponential samples, and the correct one **{right:.1%}**."
    )
    chart(pictures.textbook_plot(lesson), key="lesson")


def memorylessness() -> None:
    left, right = st.columns(2)
    with left:
        shape = controls.number(
            "Weibull shape (1 is the exponential)", "shape", 1.5, 0.5, 3.0, step=0.1, widget=st.slider, format="%.1f"
        )
    with right:
        age = controls.number("Age of the used unit", "used", 1.0, 0.0, 2.0, step=0.1, widget=st.slider, format="%.1f")
    take_home("Only at shape 1 do the two curves meet: an exponential unit that has survived is as good as new.")
    chart(pictures.memory_plot(lessons.survival_after(shape, age)), key="lesson")


def rounding() -> None:
    steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5]
    table = lessons.rounding_alarms(
        controls.choice("Rounding step, as a share of the mean", "step", steps, 0.1, widget=st.select_slider)
    )
    last = table.iloc[-1]
    take_home(
        f"Rounding alone makes KS reject **{last.ignored:.0%}** of exponential samples of {last.n:.0f}; "
        f"treating each value as an interval gives **{last.allowed:.0%}**."
    )
    chart(pictures.rounding_plot(table), key="lesson")


def picking() -> None:
    left, right = st.columns(2)
    with left:
        tried = controls.number("Tests tried", "tried", 10, 1, len(lessons.PICKED_FROM), widget=st.slider)
    with right:
        alarms, verdict = lessons.picking_alarms(size_slider("picking_n", [10, 20, 50, 100], 50))
    take_home(
        f"Report the smallest of {tried} p-values and you reject **{alarms[tried - 1]:.0%}** of true exponentials at "
        "“5%”, so fix one test beforehand."
    )
    chart(pictures.picking_plot(alarms, verdict, tried), key="lesson")


def catalogue() -> None:
    entry = CATALOGUE[controls.choice("Test", "entry", BY_FAMILY, "ad", format_func=test_label, help="Type to search.")]
    with st.container(border=True):
        st.subheader(entry.title, anchor=False)
        st.markdown(text.plain(entry.description))
        for part in entry.formula.split(r",\quad"):
            st.latex(part)
        text.bullets(f"{label}: {value}" for label, value in entry.facts())
    st.caption(NOTATION)
    table = list_tests()[["test", "title", "family", "detects", "source"]]
    st.dataframe(table.rename(columns=str.capitalize), hide_index=True)
    st.subheader("The five papers", anchor=False)
    text.bullets(REFERENCES)


def main() -> None:
    with page(
        "Learn",
        "Learn",
        "Five short demonstrations, simulated as you move the controls, and every test.",
        has_level=False,
    ):
        views = {
            "True Q-Q plots": true_plots,
            "The textbook KS p-value": textbook,
            "Memorylessness": memorylessness,
            "Rounding": rounding,
            "Picking the smallest p": picking,
            "Catalogue of tests": catalogue,
        }
        views[controls.tabs("lesson", list(views))]()


if __name__ == "__main__":
    main()

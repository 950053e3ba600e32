"""Learn: the lessons, a sample of one's own to draw, and the catalogue of tests."""

from urllib.parse import urlencode

import streamlit as st

from expgof import list_tests
from expgof.present.lessons import LESSONS, Lesson
from expgof.present.references import REFERENCES
from expgof.present.teaching_notes import HEADINGS, TEACHING_NOTES
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import NOTATION
from expgof.ui import charts, controls, internals, text
from expgof.ui.frame import chart, page, text_table
from expgof.ui.lessons import EXPERIMENTS, guess_setting
from expgof.ui.picker import BY_FAMILY, test_label
from expgof.ui.studies import draw_a_sample

SKIP = "Just show me"
DRAW, CATALOGUE_VIEW = "Draw a sample", "Catalogue of tests"
LABELS = {
    **{lesson.title: f"{number} · {lesson.title}" for number, lesson in enumerate(LESSONS, 1)},
    DRAW: DRAW,
    CATALOGUE_VIEW: CATALOGUE_VIEW,
}


def teach(lesson: Lesson) -> None:
    st.subheader(lesson.question, anchor=False)
    left, right = charts.tiles([2, 3])
    with left:
        guesses = [*lesson.guesses, SKIP]
        guess = controls.choice(
            "Guess first",
            guess_setting(lesson.key).name,
            range(len(guesses)),
            None,
            widget=st.radio,
            format_func=guesses.__getitem__,
            index=None,
            horizontal=lesson.answer is None,
        )
        feedback = st.container()
        experiment = EXPERIMENTS[lesson.key](guess is not None)
    with right:
        chart(experiment.picture, key=experiment.key)
    if guess is None:
        feedback.caption("The answer appears once you have guessed.")
    else:
        answer = guesses[experiment.answer if lesson.answer is None else lesson.answer]
        opening = "Right." if guesses[guess] == answer else "" if guesses[guess] == SKIP else "Not quite."
        feedback.info(f"{opening} The answer is: **{answer}**.")
        st.markdown(experiment.finding)
        st.success(f"**Takeaway.** {lesson.takeaway}", icon=":material/lightbulb:")
    following = list(LABELS)[list(LABELS).index(lesson.title) + 1]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(f"Next: {LABELS[following]}", on_click=controls.Setting("lesson").set, args=(following,))
        st.markdown(f"[Link to this lesson, without your guess](?{urlencode({'lesson': lesson.title})})")
    with st.expander("Notes for the teacher", icon=":material/co_present:", key=f"notes:{lesson.key}"):
        for heading, note in zip(HEADINGS, TEACHING_NOTES[lesson.key], strict=True):
            st.markdown(f"**{heading}.** {text.plain(note)}")


def catalogue() -> None:
    entry = CATALOGUE[controls.choice("Test", "entry", BY_FAMILY, "ad", format_func=test_label, help="Type to search.")]
    with st.container(border=True):
        st.subheader(entry.title, anchor=False)
        st.markdown(text.plain(entry.description))
        for part in entry.formula.split(r",\quad"):
            st.latex(part)
        text.bullets(f"{label}: {value}" for label, value in entry.facts())
        st.markdown(f"In code and on the command line it is `{entry.name}`.")
    st.caption(NOTATION)
    with st.expander(f"All {len(CATALOGUE)} tests, and what each detects"):
        text_table(list_tests()[["title", "family", "detects"]].rename(columns=str.capitalize))
    st.subheader("The five papers", anchor=False)
    text.bullets(REFERENCES)


def main() -> None:
    with page("Learn", "Learn", "Short lessons. Guess first, then let a simulation answer.", has_level=False):
        view = controls.choice(
            "Lesson",
            "lesson",
            list(LABELS),
            LESSONS[0].title,
            widget=st.pills,
            format_func=LABELS.get,
            required=True,
            label_visibility="collapsed",
            wrap=True,
        )
        if view == DRAW:
            draw_a_sample()
        elif view == CATALOGUE_VIEW:
            catalogue()
        else:
            with st.container(key=internals.TEACHING):
                teach(next(lesson for lesson in LESSONS if lesson.title == view))


if __name__ == "__main__":
    main()

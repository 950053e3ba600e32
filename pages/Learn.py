"""Learn: the lessons, a sample of one's own to draw, and the catalogue of tests."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from urllib.parse import urlencode

import streamlit as st

from expgof import list_tests
from expgof.present.lessons import LESSONS, Lesson
from expgof.present.references import REFERENCES
from expgof.present.teaching_notes import HEADINGS, TEACHING_NOTES
from expgof.statistics import CATALOGUE
from expgof.statistics.catalogue import NOTATION
from expgof.ui import controls, internals, text
from expgof.ui.frame import chart, fragment, page, text_table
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


@fragment
def teach(lesson: Lesson) -> None:
    """Its controls rerun this alone."""
    st.subheader(lesson.question, anchor=False)
    left, right = st.columns([2, 3])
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


def for_the_teacher(lesson: Lesson) -> None:
    """The exercise's answer is folded once more, so that the exercise can be shown to the class."""
    *notes, answer = map(text.plain, TEACHING_NOTES[lesson.key])
    with st.expander("Notes for the teacher", icon=":material/co_present:", key=f"notes:{lesson.key}"):
        st.markdown("\n\n".join(f"**{heading}.** {note}" for heading, note in zip(HEADINGS, notes, strict=True)))
        st.expander("The exercise's answer", key=f"answer:{lesson.key}").markdown(answer)
    st.markdown(f"[Link to this lesson, without your guess](?{urlencode({'lesson': lesson.title})})")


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


def choose_view() -> str:
    """One row, which leaves a projector's screen to the lesson."""
    views, go_to = list(LABELS), controls.Setting("lesson").set
    with st.container(horizontal=True):
        view = controls.choice(
            "Lesson", "lesson", views, views[0], format_func=LABELS.get, label_visibility="collapsed", width=290
        )
        if view not in (DRAW, CATALOGUE_VIEW):
            following = views[views.index(view) + 1]
            st.button(f"Next: {LABELS[following]}", key="next", on_click=go_to, args=(following,))
        if view != CATALOGUE_VIEW:
            st.button(CATALOGUE_VIEW, on_click=go_to, args=(CATALOGUE_VIEW,), type="tertiary", icon=":material/list:")
    return view


def main() -> None:
    lead = f"{len(LESSONS)} short lessons. Guess first, then let a simulation answer."
    with page("Learn", "Learn", lead, has_level=False):
        view = choose_view()
        if view == DRAW:
            draw_a_sample()
        elif view == CATALOGUE_VIEW:
            catalogue()
        else:
            lesson = next(lesson for lesson in LESSONS if lesson.title == view)
            with st.container(key=internals.TEACHING):
                teach(lesson)
                for_the_teacher(lesson)


if __name__ == "__main__":
    main()

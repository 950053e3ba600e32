"""What each lesson asks, and what it teaches. The experiments are in ``expgof.studies.lessons``."""

from dataclasses import dataclass

from expgof.studies.lessons import LINE_UP


@dataclass(frozen=True)
class Lesson:
    key: str
    title: str
    """Also its name in an address."""
    question: str
    guesses: tuple[str, ...]
    answer: int | None
    """The right guess; None where the experiment decides it."""
    takeaway: str


LESSONS = (
    Lesson(
        "qq",
        "True Q-Q plots",
        "A Q-Q plot sets sorted lifetimes against those of a perfect exponential. These are truly exponential, yet "
        "the top can stray from the line. What happens to that straying with 500 lifetimes in place of 20?",
        ("It all but vanishes", "It halves", "It does not shrink at all"),
        2,
        "More data tighten the middle of a Q-Q plot, but the top always rests on the few longest lives, so it always "
        "wanders. Judge a Q-Q plot against a band that allows for this, never against the line alone.",
    ),
    Lesson(
        "odd",
        "Spot the odd one",
        "Five of these six Q-Q plots show truly exponential samples. Which one does not?",
        tuple(LINE_UP),
        None,
        "In small samples, chance bends a Q-Q plot about as much as a real departure does. The eye is drawn to the "
        "top, where chance is largest, while a test weighs each point by how much it usually varies. Use the test to "
        "decide, and the plot to see what kind of departure it is.",
    ),
    Lesson(
        "memory",
        "Memorylessness",
        "You can fit a new part, or a used one that still works. For which lifetimes is the used part the better buy?",
        ("None: at best it is as good as new", "Weibull, shape below 1", "Exponential", "Weibull, shape above 1"),
        1,
        "An exponential part that has survived is exactly as good as new, and no other distribution has that "
        "property. With a shape above 1 parts wear out, so planned replacement can pay. Below 1 the weak ones fail "
        "early, so a survivor is better than new.",
    ),
    Lesson(
        "bus",
        "Waiting for a bus",
        "Buses come at random, with exponential gaps that average 10 minutes. You reach the stop at a random moment. "
        "How long do you wait, on average?",
        ("5 minutes", "10 minutes", "20 minutes"),
        1,
        "You are more likely to land in a long gap than in a short one. With random buses the gap that you meet "
        "averages twice the usual, so you wait a whole mean gap. For the same reason, units that you find running at "
        "an inspection are longer-lived than most.",
    ),
    Lesson(
        "pvalue",
        "What a p-value is",
        "Thirty real failure times lie some way from the exponential curve, and a test gives p = 0.02. What does "
        "that number mean?",
        (
            "There is a 2% chance that the times are exponential",
            "2% of truly exponential samples lie at least as far off",
            "The times differ from an exponential by 2%",
        ),
        1,
        "A p-value is the share of truly exponential samples that would look at least as odd as yours. It is not "
        "the chance that your data are exponential, and it does not say how large or important a departure is.",
    ),
    Lesson(
        "textbook",
        "The textbook KS p-value",
        "You estimate the rate from your data, then look up the Kolmogorov–Smirnov (KS) distance in the textbook "
        "table, at 5%. How often does that reject truly exponential samples?",
        ("Under 1% of the time", "5% of the time", "About 15% of the time"),
        0,
        "Estimating the rate pulls the curve towards the data, so the textbook KS p-value is too large, and real "
        "departures slip through. The table assumes a rate that was known beforehand. Every p-value in this app "
        "allows for the estimate.",
    ),
    Lesson(
        "power",
        "Power and sample size",
        "Your parts wear out mildly: their lives are Weibull with shape 1.3. You test 20 of them to failure. How "
        "often will the verdict notice that they are not exponential?",
        ("About 3 times in 10", "About 6 times in 10", "About 9 times in 10"),
        0,
        "A small sample misses most mild departures, so “compatible with an exponential” is not proof of one. Decide "
        "which departure would matter to you, and find the sample size for it on the page Power before you test.",
    ),
    Lesson(
        "picking",
        "Picking the smallest p",
        "You run ten different tests on a truly exponential sample, and report the smallest p-value. How often is "
        "it below 0.05?",
        ("5% of the time", "About 25% of the time", "50% of the time"),
        1,
        "Each further test is another chance of a false alarm, though less than a full one, since the tests partly "
        "agree. Fix one test before you look, or use the combined verdict, which allows for having several parts.",
    ),
    Lesson(
        "rounding",
        "Rounding",
        "Repairs take 10 hours on average, are truly exponential, and are logged to the nearest hour. You give 500 "
        "of them to the Kolmogorov–Smirnov test as if they were exact. How often does it reject, at 5%?",
        ("5% of the time", "About 20% of the time", "Nearly always"),
        2,
        "Rounding turns a smooth curve into steps, and with enough data a test sees the steps. Treating each value "
        "as the interval that it stands for mends this. This app looks for rounding, and says what it assumed.",
    ),
    Lesson(
        "censoring",
        "Censoring ignored",
        "You put 100 units on test. Their lives are exponential with a mean of 1,000 hours, and you stop at 1,000 "
        "hours. What is the mean life of those that failed?",
        ("About 420 hours", "About 630 hours", "About 1,000 hours"),
        0,
        "Units that are still running are the longest-lived, so dropping them or counting them as failed makes life "
        "look short. Keep them in the file and mark them as censored. The right estimate is all the time on test, "
        "divided by the number of failures.",
    ),
    Lesson(
        "compatible",
        "Compatible is not true",
        "Twenty lifetimes pass the test: they are compatible with an exponential. For all that these data show, how "
        "far could its chance of failing by some age be from the truth?",
        ("At most 5 percentage points", "About 10 points", "About 35 points"),
        2,
        "“Compatible” means that the data could not rule the exponential out, and a small sample rules out very "
        "little. Read the sentence under the verdict, which says how far off it could be. If that is too far for your "
        "purpose, you need more data.",
    ),
    Lesson(
        "unseen",
        "What a study cannot see",
        "You run 200 units for 500 hours. They fail at a steady rate of one in 1,000 hours of running. What is their "
        "mean life?",
        ("500 hours", "1,000 hours", "The study cannot tell"),
        2,
        "A verdict speaks only of the ages that were seen. The mean life also depends on all later ages, where the "
        "model is an assumption that more units would not test. Quote the chance of surviving to an age within the "
        "study, or run the study for longer.",
    ),
    Lesson(
        "populations",
        "One population or two",
        "Two suppliers' parts are mixed in one bin. Each part has a constant failure rate, but A's last five times as "
        "long as B's. What does the failure rate of the whole bin do with age?",
        ("It stays constant", "It falls", "It rises"),
        1,
        "The weak parts fail first, so the survivors are ever more often the strong ones. The bin's failure rate "
        "falls, though no part improves. Lifetimes alone cannot tell such a mixture from one population whose parts "
        "all improve with age, so look for a column that tells the parts apart, and compare the groups.",
    ),
)

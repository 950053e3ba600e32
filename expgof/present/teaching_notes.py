"""Each lesson's notes for the teacher. An exercise can be done with the lesson's own controls, or on paper."""

from typing import NamedTuple


class TeachingNotes(NamedTuple):
    point: str
    wrong_guess: str
    exercise: str
    answer: str


HEADINGS = ("The point", "The usual wrong guess", "Exercise")

TEACHING_NOTES = {
    "qq": TeachingNotes(
        "The largest of n exponential lives moves out as n grows, but its spread does not shrink.",
        "That the straying vanishes. Students expect everything to settle as a mean does.",
        "The largest of n standard exponentials has the variance 1 + 1/4 + 1/9 + … + 1/n². Find its standard deviation "
        "for n = 20, and for a very large n.",
        "1.26, and π/√6 = 1.28. The plot divides each sample by its own mean, which pulls in the top of a small "
        "sample. So there the spread even grows with n, towards the same limit.",
    ),
    "odd": TeachingNotes(
        "A plot can be judged only against what chance alone does to such plots.",
        "The plot with the wildest top point. The odd one usually bends all along its length.",
        "A class of 30 guesses blindly. How many do you expect to be right? Then take votes at sample sizes of 20 and "
        "of 100, on another line-up each time.",
        "Five. Compare the class's share with how often the smallest p-value is right: about 70% at 20, and nearly "
        "always at 100, for the Weibull.",
    ),
    "memory": TeachingNotes(
        "Whether age matters is a fact about the distribution, and the exponential is the case in which it does not.",
        "That a used part can never be better. Everyday things wear out, but surviving is also evidence of quality.",
        "A Weibull part survives to the age t with the chance exp(−t²). What is the chance that a new one lasts a "
        "year, and that a one-year-old lasts another?",
        "exp(−1) = 37%, and exp(−4)/exp(−1) = 5%. Set the shape to 2 to see it.",
    ),
    "bus": TeachingNotes(
        "Sampling by a moment in time picks each gap in proportion to its length.",
        "5 minutes, which is half the mean gap. That is right only when all gaps are equal.",
        "Gaps of 5 and of 15 minutes take turns. What is the mean wait?",
        "A quarter of the passengers wait 2.5 minutes on average, and three quarters wait 7.5. That makes 6.25.",
    ),
    "pvalue": TeachingNotes(
        "A p-value is a count among samples for which the exponential is true. It assumes what is being tested.",
        "A 2% chance that the times are exponential. That turns the condition round.",
        "None of 19 simulated samples is as far off as the real one. What is the p-value? How many must you simulate "
        "to be able to reach 0.001?",
        "1/20 = 0.05, counting the real one. You need 999.",
    ),
    "textbook": TeachingNotes(
        "A table of critical values belongs to a procedure, and estimating the rate is part of the procedure.",
        "5%, or more. Students expect a mistake to cause false alarms, and this one hides real departures.",
        "The textbook rejects 50 values at 5% when the distance exceeds 0.188. Look up the right value for "
        "Kolmogorov–Smirnov on the page Critical values. What happens to a sample with a distance of 0.17?",
        "The right value is 0.151. The sample should be rejected, and the textbook passes it.",
    ),
    "power": TeachingNotes(
        "The chance of noticing a departure depends on its size and on the sample's, and can be found beforehand.",
        "9 times in 10. Students take the 5% level to limit both kinds of error.",
        "Set the shape to 1. What do you expect the curve to do, and why?",
        "It lies flat at about 5%. The lives are then exponential, so every rejection is a false alarm.",
    ),
    "picking": TeachingNotes(
        "A level of 5% holds for one test that was chosen before looking, and not for the best of several.",
        "5%, since each test has that level; or 50%, from adding ten chances of 5%.",
        "How often would at least one of ten independent tests reject? Why does the plot show less?",
        "1 − 0.95¹⁰ = 40%. These tests see the same sample, so they tend to reject together.",
    ),
    "rounding": TeachingNotes(
        "A test judges the numbers as they were written down, and enough data show up any rounding.",
        "5%, because an hour seems small beside a mean of 10.",
        "What share of the repairs is logged as 0 hours? At about what sample size does that gap alone reach the "
        "critical distance of about 1.09/√n?",
        "1 − exp(−0.05) = 4.9%. It reaches it at about n = 500. Chance adds to the gaps of the other steps, so the "
        "test often rejects sooner.",
    ),
    "censoring": TeachingNotes(
        "A unit that has not failed still tells you something: it lasted at least that long.",
        "1,000 hours. But no failure that was seen can be later than 1,000, so their mean must be less.",
        "63 units fail, after 420 hours on average, and 37 are still running at 1,000 hours. Estimate the mean life.",
        "(63 × 420 + 37 × 1,000)/63 = 1,007 hours.",
    ),
    "compatible": TeachingNotes(
        "A test that does not reject has not shown that the model is right. A bound on the error says what is known.",
        "At most 5 points. The 5% level is a rate of false alarms, and says nothing of how close the model is.",
        "The bound shrinks about as 1/√n. If it is 35 points with 20 lifetimes, how many bring it down to 5?",
        "About 20 × (35/5)² = 980.",
    ),
    "unseen": TeachingNotes(
        "Data cannot choose between models that differ only at ages which nobody saw.",
        "1,000 hours, which is one over the rate. That assumes that the rate stays the same for ever.",
        "What are the least and the most that the mean life could be? Would 20,000 units narrow that?",
        "If all survivors fail just after 500 hours, it is 1,000 × (1 − exp(−0.5)) = 393 hours. There is no most. More "
        "units do not help, and a longer study does.",
    ),
    "populations": TeachingNotes(
        "A population's failure rate need not be that of any unit in it. A line that flattens is a falling rate.",
        "That it stays constant, as an average of two constants. But the average's weights change with age.",
        "Half the parts have a mean life of 1,000 hours, and half of 200. What is the bin's failure rate at the start, "
        "and what does it tend to?",
        "(1/1,000 + 1/200)/2 = 0.003 an hour at the start. It tends to 0.001, the rate of the strong parts.",
    ),
}

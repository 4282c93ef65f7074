"""Questions of 16_scenarios_and_stress."""

from course_lib.teach.question import Option, Question

QUESTIONS = [
    Question(
        key="16.rescaled",
        prompt="A colleague's program prints every eigenvector ten times as large as ours, and "
        "every score a tenth as large. You each run the scenario 'PC1 falls by 25'. How do your "
        "linear P&Ls compare?",
        options=[
            Option(
                "They agree, since it is the same component",
                "It is the same shape. But the move is the vector times the score, and you both "
                "typed in the same score.",
            ),
            Option(
                "The colleague's is a tenth of yours",
                "The colleague's past scores are smaller, so 25 is a much larger event there. "
                "Multiply it by the vector.",
            ),
            Option(
                "The colleague's is ten times yours",
                "The same score moves every rate ten times as far. A scenario given in scores "
                "depends on a convention, and one given in rates or in sds does not.",
                right=True,
            ),
        ],
    ),
    Question(
        key="16.two_year",
        prediction=True,
        prompt="We solve for the scores of PC1 and PC2 that lower the three-month rate by 25 bp "
        "and the ten-year by 15. What do those scores do to the two-year rate?",
        options=[
            Option(
                "It stays put, since the view does not name it",
                "Each score moves every rate. Only a rate with zero loadings could stay still.",
            ),
            Option(
                "It falls by about 10 bp, less than either",
                "Compare the columns 2Y and 3M of the loadings. Which responds more to the two "
                "factors?",
            ),
            Option(
                "It falls by about 23 bp, between the two",
                "A person would draw that line. The model must use its own shapes: how large a "
                "score does it need to move the three-month rate by 25?",
            ),
            Option(
                "It falls by about 80 bp, more than either",
                "The three-month rate has small loadings, so moving it takes large scores, and "
                "the two-year rate feels them in full.",
                right=True,
            ),
        ],
    ),
    Question(
        key="16.short_cut",
        prompt="With our loadings, for which of these books does the PC1 short cut most "
        "understate the gain on a parallel fall, as a share of that gain?",
        options=[
            Option(
                "Six-month bills",
                "The short cut lowers that rate by only 40 bp, so it finds two fifths of the "
                "gain. The error needs no short position.",
                right=True,
            ),
            Option(
                "Five-year bonds",
                "The short cut lowers that rate by more than 100 bp, so it overstates the gain.",
            ),
            Option(
                "Ten-year bonds",
                "They gain the most, but the question is about the share that is missed. Is the "
                "ten-year rate lowered by less than 100 bp?",
            ),
            Option(
                "None: it errs only with short positions",
                "Short positions can enlarge the error. But any book is mispriced if its own "
                "rates do not fall by 100 bp on average.",
            ),
        ],
    ),
    Question(
        key="16.long_horizon",
        prompt="A score has φ = 0.98. You lengthen the horizon from 250 days to 1,000. What "
        "happens to the width of its band?",
        options=[
            Option(
                "It doubles, with the root of the horizon",
                "That holds when φ = 1 and no shock fades. How much of a shock is left after 250 "
                "days here?",
            ),
            Option(
                "It stays almost exactly the same",
                "After 250 days under 1% of a shock is left, so the later terms add nothing. The "
                "model is sure that the score stays near its mean for ever.",
                right=True,
            ),
            Option(
                "It narrows, as the score settles at its mean",
                "The forecast settles, but new shocks keep coming. A longer horizon only adds "
                "terms to the variance.",
            ),
            Option(
                "It grows fourfold, with the horizon",
                "Even with φ = 1 it is the variance that grows with the horizon, and not the sd.",
            ),
        ],
    ),
    Question(
        key="16.misses",
        prediction=True,
        prompt="A band of ±2 sds should miss about 5% of outcomes. This one is fitted to three "
        "years of rates, and judged on the 60 days after them. How often does it miss?",
        options=[
            Option(
                "About 1%",
                "The band looks wide beside the forecast, but that says how small the forecast "
                "is. Does its formula allow for errors in c and φ?",
            ),
            Option(
                "About 5%",
                "It would if c, φ and the shocks' sd were known, and stayed as they were. All "
                "three are estimates.",
            ),
            Option(
                "About 8%",
                "That is the right direction, and about what fat tails do to a daily VaR. Here "
                "small errors in a daily model are compounded sixty times.",
            ),
            Option(
                "About 20%",
                "The band treats its estimates as the truth, and compounds their errors over "
                "sixty days. Open the result below.",
                right=True,
            ),
        ],
    ),
    Question(
        key="16.all_three",
        prompt="A linear book loses 300, 200 and 100 on six sds of each of three uncorrelated "
        "factors, so 600 on all together. How many sds of the book's own P&L is that 600?",
        options=[
            Option(
                "Exactly 6",
                "Each factor moves six sds, but uncorrelated factors seldom go wrong together. "
                "The book's sd is the root of 50² + 33² + 17².",
            ),
            Option(
                "About 10",
                "The book's sd is the root of 50² + 33² + 17², which is 62. The stress adds the "
                "losses, where the sd adds their squares.",
                right=True,
            ),
            Option(
                "Exactly 18",
                "That adds the three sixes. Find the book's sd from the losses for one sd of "
                "each factor, which are 50, 33 and 17.",
            ),
        ],
    ),
    Question(
        key="16.six_sd_days",
        prediction=True,
        prompt="Each year from 1993 to 2026 gets its components and sds from the three years "
        "before. On how many of those 8,400 days does one of the three scores pass six sds?",
        options=[
            Option(
                "None",
                "That is the normal law's answer. Recall how far the slope moved on 13 March 2023, "
                "in lesson 03.",
            ),
            Option(
                "About 5",
                "That allows one day to each famous crisis. But a crisis lasts for weeks, and the "
                "sds are still those of the years before it.",
            ),
            Option(
                "About 60",
                "They come in bunches, when a storm is measured with the sds of the calm before "
                "it. Open the result below.",
                right=True,
            ),
            Option(
                "About 600",
                "That would be one day in fourteen. The tails are fat, but most years have no "
                "such day.",
            ),
        ],
    ),
]

"""Questions of 09_multifactor_models."""

from course_lib.teach.question import Option, Question

QUESTIONS = [
    Question(
        key="9.zero_share",
        prediction=True,
        prompt="For the stock, factor 1 has a beta of 0.8 and a contribution of zero. You hedge "
        "that beta away and keep the other. What happens to the systematic volatility of 20.78%?",
        options=[
            Option(
                "It stays, since the factor contributed nothing",
                "The zero is the sum of the factor's own variance and half of the cross term. "
                "How much of the cross term goes when the exposure does?",
            ),
            Option(
                "It falls, since one source of risk has gone",
                "That would be so for uncorrelated factors. These two tend to move in opposite "
                "directions, and the stock has a positive beta on both.",
            ),
            Option(
                "It rises, since factor 2 is left on its own",
                "The first exposure was cushioning the second. Open the result below for the sum.",
                right=True,
            ),
        ],
    ),
    Question(
        key="9.three_funds",
        prediction=True,
        prompt="Each fund has about 12% a year of risk beyond the market. On the managers' story, "
        "your mix has 12 / √3, or about 7%. What did it really have?",
        options=[
            Option(
                "About 4%",
                "That is 12 / 3. Even independent risks fall only with the root of their number, "
                "so these would have to hedge each other.",
            ),
            Option(
                "About 7%",
                "A regression makes each residual uncorrelated with the market. Does it make the "
                "residuals uncorrelated with each other? Look at the betas in the table.",
            ),
            Option(
                "About 11%",
                "All three have positive betas on SMB and HML, so their residuals from the market "
                "move together and hardly diversify.",
                right=True,
            ),
            Option(
                "About 21%",
                "That is 12 × √3, for a whole unit in each. You hold a third in each, and an "
                "average is never riskier than its riskiest part.",
            ),
        ],
    ),
    Question(
        key="9.first_check",
        prompt="Both models score 0.00 on the first check, residuals against factors. What does "
        "that tell you?",
        options=[
            Option(
                "Nothing, since least squares forces it on these dates",
                "Any factors would pass, even random ones. This check can fail only on other "
                "dates, or for betas that were found in another way.",
                right=True,
            ),
            Option(
                "That neither model has left out an important factor",
                "The market alone passes, and we know that it leaves out two. The check looks only "
                "at the factors that are in the model.",
            ),
            Option(
                "That the betas were steady through the sample",
                "A beta that drifts leaves positive correlations in some years and negative ones "
                "in others. Over the whole sample the fit makes them cancel.",
            ),
            Option(
                "That it is safe to take D as diagonal",
                "D is about residuals against each other, which is the second check. For the "
                "market alone, one such correlation is 0.87.",
            ),
        ],
    ),
    Question(
        key="9.specific_premium",
        prompt="Two diversified funds have the same betas. One is made of quiet stocks, the other "
        "of stocks with three times the specific volatility. Which should earn more, by the APT?",
        options=[
            Option(
                "The second, as pay for the risk of its stocks",
                "Its holders do not bear that risk, which has been diversified away. If it paid "
                "more, you could buy it, sell the first, and keep the gap for certain.",
            ),
            Option(
                "Neither, as each is a hedge for the other",
                "Long one and short the other has no cost and no risk, so it must earn nothing. "
                "Risk that can be diversified away carries no premium.",
                right=True,
            ),
            Option(
                "It depends on how much investors dislike risk",
                "Their tastes set the premia of the factors, which both funds earn alike. Any "
                "investor at all would take a certain gain from a gap between the two.",
            ),
        ],
    ),
    Question(
        key="9.rate_sign",
        prediction=True,
        prompt="Now run the same regressions on 2000 to 2008. How many of the twelve rate betas "
        "are still negative?",
        options=[
            Option(
                "None of them",
                "A regression measures what came with a rise in yields, and discounting is only "
                "a part of that. Open the result below.",
                right=True,
            ),
            Option(
                "About half",
                "That is what noise around zero would give. But industries move together, and so "
                "do their betas on anything.",
            ),
            Option(
                "All but finance",
                "Lenders may gain from higher rates. But you are assuming that all else stays the "
                "same when yields rise, and the regression does not.",
            ),
            Option(
                "All twelve",
                "Discounting has not changed. But yields move for a reason, and the same news also "
                "changes the profits that are being discounted.",
            ),
        ],
    ),
    Question(
        key="9.near_copies",
        prompt="You have one quarter's betas of a stock on all five funds, from a plain "
        "regression. Which figure made from them deserves the least trust?",
        options=[
            Option(
                "The loss if all five funds fall by 5%",
                "That uses the sum of the betas. The funds move together every day, so the sum is "
                "what the data measure best.",
            ),
            Option(
                "The stock's systematic volatility",
                "Too much of one fund comes with too little of its near copy, so the errors "
                "largely cancel in b'Ωb.",
            ),
            Option(
                "The risk left after hedging with all five",
                "A hedge with too much of one fund and too little of its near copy is almost the "
                "same hedge.",
            ),
            Option(
                "The loss if quality alone falls by 5%",
                "That rests on one beta, and on a move that the data have never seen. In a hedge "
                "or a joint move, the errors of near copies offset each other.",
                right=True,
            ),
        ],
    ),
]

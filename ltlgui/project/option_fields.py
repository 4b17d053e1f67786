"""The description of each of the solver's options, as `fields` has it for a network's values."""

from ltlgui.project.fields import NO_LIMIT, Field, by_key
from ltlgui.project.ranges import COUNT, Range

OPTION_FIELDS = by_key(
    Field(
        "method", "Method",
        "The default method is the faster, and handles every rule. The paper's is Katayama and Yurimoto's, as "
        "published. Solve with one and then the other to compare them in the plot.",
        choices={"auto": "Default", "paper": "The paper's"},
    ),
    Field("time_limit", "Time limit", "Stops after this many seconds. Blank runs until Stop.", "s", blank=NO_LIMIT),
    Field("gap_percent", "Gap", "Stops once the cost is within this share of the lower bound.", "%", blank="optimal"),
    Field(
        "iterations", "Iterations",
        "Limits work instead of time. With no time limit, the same seed and threads give the same plan.",
        range=COUNT, blank=NO_LIMIT,
    ),
    Field("seed", "Seed", "Another seed takes the search another way.", range=COUNT),
    Field(
        "threads", "Threads", "How many of the processor's cores to use.",
        range=Range("a whole number from 1 to 1024", 1, 1024, whole=True), blank="all",
    ),
)  # fmt: skip
PAPER_FIELDS = by_key(
    Field("initial_step", "Initial step", "The scalar p of the subgradient step (38) at the start: above 0, up to 2."),
    Field("step_factor", "Step factor", "p is multiplied by this when the bound stalls: above 0, up to 1.", "×"),
    Field(
        "step_interval", "Step interval", "How many iterations without a better bound count as a stall.", "iterations",
        range=COUNT,
    ),
)  # fmt: skip

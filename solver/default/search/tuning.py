"""The search's tuning constants, each with its reason. The annealing schedules are in `stages.py`.

Work is counted in steps along a path, about a hundred million a second. Money is in typical services: the mean cost of
a service in use at its minimum frequency. Kernels compile these values in.
"""

# Pacing

WORK_PER_ENTRY = 400
"""A round is this much work for each entry, which lets every entry be tried some tens of times."""
FIRST_EPOCH_WORK = 10_000_000
"""The first epoch is short, so that a useful plan shows within a fraction of a second."""
EPOCH_GROWTH = 4
"""Each epoch is this many times longer than the last, so that the short ones waste only a third of the time."""
LAST_EPOCH = 20
"""An epoch takes all the time left once that is less than this many times its own length."""
LAST_PACKING_EPOCH = 7
"""The same for whole trailers. Their last anneal begins later, since it gains much from a converged relaxation."""
LONGEST_PACKING = 1500
"""In rounds. A longer anneal of whole trailers ends no lower, so further time goes to new anneals and to reheats."""
REHEAT_ROUNDS, REHEAT_SHARE = 12, 0.4
"""A gentle reheat of the best plan lets a few lanes shed or gain a trailer, and is kept only if that pays. Reheats get
this part of an epoch, if the epoch is long enough for ten of them."""
END = 0.985
"""The last epoch ends at this part of the limit, which leaves time to cost its plan."""
POLISH_SHARE = 0.07
"""An epoch spends this part of its time on going from softened costs to exact ones."""
LONGEST_BATCH = 400_000
"""A call of a kernel takes a few milliseconds at most, so that the workers can share the cores evenly."""
LEAST_BATCHES, LEAST_ADAPTING_BATCHES = 8, 60
"""Temperatures and prices change only between batches, so even a short stage needs several; and more if each lane is
to find its own softness."""
WORK_PER_ESTIMATE = 10_000_000
"""A softened plan is offered for exact costing no more often than this, since costing takes time too."""

# The pool of plans

ROUNDING = 0.3, 0.6
"""A rough plan takes a lane that the relaxation opens further than a number drawn from this range. Below it, large
networks begin with more services than the search has time to close."""
CONSTRUCTION_ROUNDS, REPAIR_ROUNDS, SETTLING_ROUNDS, FINISHING_ROUNDS = 6.0, 0.8, 0.2, 2.0
"""The lengths of the stages. Many short anneals that are then crossed beat one long one."""
LARGEST_POPULATION = 40
"""A larger pool would not converge within any usual time limit."""
ALIKE = 0.04
"""Two plans compete for one place in the pool if they differ in less than this part of their services."""
REGION_BASE = 100
"""The regions that plans swap grow with the network up to this many terminals; larger ones are seldom repaired well."""
TINY = 8
"""Up to this many terminals an anneal is over in a moment, so it is often reheated: wasted heat costs nothing."""

# Moves of single entries

ENTRIES_PER_TERMINAL = 8
"""Several entries are tried at one terminal in a row, while its lanes are in the processor's cache."""
GUIDED, DIRECT, BACK, ANY_SERVICE = 0.05, 0.07, 0.09, 0.6
"""Running totals of the odds of the next terminal to try: one from the guide, the destination itself, the start
plan's, or that of a random service. Otherwise all services are tried. A lane that is not in service seldom pays for one
entry alone, so the first three are rare."""

# Moves over services

PROPOSAL_ODDS = 2, 2, 4, 1, 1, 1, 2
"""For ADD, DROP, SWING, SPLIT, MERGE, CROSS and SLIDE. Swinging one end of a service pays most often."""
BOTH_WAYS = 0.2
"""The probability that a proposal is mirrored on the opposite lanes, as good plans are often symmetric."""
LEFT_ALONE = 0.95
"""The probability that a service is left alone if the relaxation opens it in full, or if it runs well beyond its
minimum frequency. Closing such a one takes long and hardly ever pays."""
CLOSING_PENALTY = 5.0
"""What a typical demand pays for staying on a lane that is being closed. That outweighs any sensible detour."""
DESCENT_GAIN = 0.7
"""What the descent may yet save after its first wave. A move that is further from paying is given up early."""

# Prices

FIRST_PRICE = 0.85
"""Room on a fractional lane starts at this part of a full trailer's cost, about where it settles on most networks."""
BALANCED_AT_ONCE = 12
"""Up to this many terminals, balancing the empties after every move is quick enough for any stage."""
RULE_PRICE_RISE, RULE_PRICE_FALL, STRICT_PRICE_RISE = 1.2, 0.9, 3.0
"""Factors on a rule's price after a batch that ends with it broken or kept. They hold the search near the border of
the valid plans, where the good ones lie. A strict stage must end with a valid plan, so there prices only rise."""
LEAST_LATENESS_PRICE, LEAST_LANE_OVERFLOW_PRICE, LEAST_OVERFLOW_PRICE = 0.3, 0.3, 0.01
"""Late freight and overloaded lanes are harder to put right afterwards than an overfull terminal, so they are never as
cheap."""
LATE_START, RAMP_END = 0.15, 0.93
"""An anneal that starts with this part of its demands late is charged for them only gradually, up to this part of its
length. With fewer, the plan is nearly right, and letting it stray costs more than it gains."""
PLAIN_LATE_START = 0.3
"""The probability that such an anneal is charged in full after all, which is better where one hub is best."""
LANE_WEIGHT_RISE, LANE_WEIGHT_FALL = 1.1, 0.99
"""Factors on the weight of one lane's limit. With one price for all, the few lanes that everything wants would drive it
so high that no freight could pass through any other full lane on its way to a better plan."""

"""Algorithm 2's LP, kept from one arrival to the next. Here is why the answer is exact.

**One resource.** Without options the LP is a fractional knapsack. Its one optimum takes the items
by falling value/demand, and by tie order where that is equal. So the new item gets what the items
before it leave of the limit, and `solver` reads their demand from a tally, in rationals.
The rest of this page is about every other LP.

**The objective.** Rule 8 maximises the list (Σ value·x, first x, second x, …), compared entry by
entry. Gains and prices are such lists too, and have the sign of their first entry that is not 0.
No two solutions have the same list, so there is one optimum.

**Moves** (`moves`). Each item has one whole choice: an option, or refusal. A move takes an item
from there to another choice, or leaves some of a resource idle. Every solution makes each move to
some level of 0 or more, at most 1 in all for an item, and so uses up exactly the room that the
whole choices leave. At any prices, a move gains what it adds to the objective, less the price of
the room that it takes.

**The check** (`check`). An answer is a level for a few moves, and prices. It passes if the levels
are a solution, no move at all gains, and the moves with a level gain exactly 0. That proves it.
Every solution is worth the whole choices, plus the price of the room, plus its levels times their
gains. The first two parts are the same for all. The third is 0 for the answer and at most 0 for
any other. An answer that fails raises an error; none is returned unchecked.

**Checking every move at once.** Prices have entries only for the total value, and for the x of the
items that have a level. Those items are checked one by one. For any other move, the gain at each
such entry is a linear form in its value and demand. The moves at which one form is 0 go on to the
next, until the entry for their own x comes first. That one is positive just if they move to an
earlier option, or from refusal. So a tie costs one more form, however many items share it.

**Signs** (`signs`). The sign of a form is taken from leading digits in 64-bit integers where their
error cannot reach it, and from Python's integers elsewhere. It is never a guess.

**The search** (`simplex`) is a dual simplex method, so no move gains at any step, and it pivots
until the levels are a solution. From the last basis, that takes a pivot or two. No move outside the
basis gains exactly 0, so each pivot lowers the dual objective and none repeats. Floats appear once,
to propose the entering move; signs confirm it, or find the right one.

So the answer rests on `check`, on the bookkeeping in `moves`, and on the error bound in `signs`.
All that is tested. In a short run, `vertex` also makes a certificate for the proved checker.
"""

"""The search with a whole gain table: a population of layouts, each improved by tabu search.

- The kernel works on the paper's tables. After a swap of r and s, T gives each gain that involves either in
  O(1), where textbook codes spend O(n). The other gains are stored in bands, so that one pass of vector
  instructions corrects them all and finds the best. The kernel uses 16-bit or 32-bit integers where a bound
  on the data rules out overflow, and otherwise floats. The answer's cost is recomputed exactly.
- Twins are departments that can be exchanged in any layout with no change in cost. They share a row of T and
  their tabu list, and layouts that differ only in twins count as one.
- Crossover copies a region of one layout into another. Members must differ widely at first, and less as a
  round goes on. Each round is eight times as long as the last. Short and long tabu runs get a share of the
  swaps that follows their success, so nothing needs tuning. Each worker has its own population.
- A first guess comes from graduated assignment, which finds the problem's coarse shape in a few matrix
  products. Those products may use more threads than `workers`.
"""

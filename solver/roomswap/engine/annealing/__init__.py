"""Simulated annealing for large buildings. It never holds more of a gain table than one window of it.

- A window is the 64 rooms nearest to some department, or to it and to a far partner. Everyone else stands
  still, so the window's T is small, and the paper's correction keeps it up to date. The temperature (`heat`
  in the code) is scaled to the window's own gains.
- A new layout is made in one of the next three ways. Flows "form groups" if coarsening into clusters of eight
  puts 55 % of the flow inside clusters. Rooms "nest" if a gap in the distances between nearest rooms divides
  them into tight groups, such as floors or bays. The first, short round always goes from coarse to fine, and
  so does a problem with more than 100 partners per part on average.
- By zones, where the flows form no groups. The rooms are merged into at most 160 zones. Each department in
  turn draws a new zone at random, favouring the cheap ones. A zone may be overfull meanwhile, at a rising
  penalty, so no department has to wait for a free room.
- From the top down, where the flows form groups and the rooms nest. The outermost groups of rooms are the
  zones. Large clusters of partners are assigned to zones first, and then ever smaller clusters. Each group is
  then a problem of its own, in which partners outside count as placement costs.
- From coarse to fine, otherwise. Close partners are merged in pairs, and so are neighbouring rooms, until at
  most 48 are left. Each level is annealed window by window, and its layout is the start for the next finer
  level. A team thus crosses the building in one swap. Coarse levels treat the rules as penalties, and the
  finest level enforces them.
- If a department of several rooms has little flow between its parts, annealing raises that flow to half the
  mean of such departments. Otherwise its parts would scatter into distant nooks. Layouts are still judged by
  their true cost.
- Polishing anneals one window of the present layout anew, and keeps the result if it is better. After many
  failures in a row it accepts a small loss. All workers share the present layout, and the best one met is the
  answer.
- A round makes new layouts and then polishes. Rounds triple in length, and the last takes most of the budget
  that is left. In every round each worker anneals a new layout, and it also coarsens anew if the round is
  long enough and memory allows.
- Under a cap on moves there is only polishing. Each move is then charged a price, which rises while the cap
  binds. Half of the windows are centred on a department that has moved, since a better move is possible only
  once a worse one is undone.
- About n²/32 tried swaps count as one of `iterations`, since they take as long as one swap of tabu search.
"""

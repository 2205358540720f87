"""What a move that has been laid out would change."""

from cpsched.academic.search.arrays import BARRED, CHANGE, NONE, Plan, Prices
from cpsched.academic.search.layout import is_at_home
from cpsched.academic.weights import POINT, UNTIDINESS
from cpsched.solving.jit import Array, inlined, spliced

SESSION, THIN_SESSION, GAP = (POINT * UNTIDINESS[name] for name in ("sessions", "thin_sessions", "gaps"))


@inlined
def add_score(sums: Array, row: int, scores: Array, source: int, sign: int) -> None:
    sums[row].faults += sign * scores[source].faults
    sums[row].moves += sign * scores[source].moves
    sums[row].cost += sign * scores[source].cost
    sums[row].untidiness += sign * scores[source].untidiness
    sums[row].scatter += sign * scores[source].scatter


@inlined
def _overlap(start: int, slots: int, other_start: int, other_slots: int) -> int:
    return max(0, min(start + slots, other_start + other_slots) - max(start, other_start))


@spliced
def _score_track(plan: Plan, prices: Prices, t: int) -> None:
    track, tally, talks, pool = plan.tracks[t], plan.tally[0], plan.talks, len(plan.cells) - 1
    tally.visit += 1
    faults = moves = cost = untidiness = rooms = parallel = pauses = idle = disorder = 0
    current, period, room, free = NONE, NONE, 0, 0
    period_first = cell_first = track.first  # where those begin in the list
    for at in range(track.first, track.end):
        a = plan.next_listed[at]
        talk = talks[a]
        if talk.home_period != NONE and not (
            talk.next_start == talk.home_start and is_at_home(talks, a, plan.cells, talk.next_cell)
        ):
            faults, moves = faults + talk.is_pinned, moves + talk.move_weight
        if talk.next_cell == pool:
            faults += talk.slots
            continue
        if talk.next_cell != current:
            current, cell_first, free, cell = talk.next_cell, at, 0, plan.cells[talk.next_cell]
            if cell.period == period:
                parallel += 1
            else:
                period_first = at
                if period != NONE:
                    pauses, idle = pauses + (cell.period > period + 1), idle + cell.period - period - 1
            period, room = cell.period, cell.room
            rooms += plan.room_visits[room] != tally.visit
            plan.room_visits[room] = tally.visit
            cost += prices.track_period[t, period] + prices.track_room[t, room] + cell.price
            untidiness += SESSION + THIN_SESSION * (2 * cell.filled < cell.slots)
        untidiness += GAP * (talk.next_start - free) + abs(at - talk.wanted_at)
        free = talk.next_start + talk.slots
        price = prices.talk_period[a, period]
        if price == BARRED:
            faults, price = faults + 1, 0
        cost += price + prices.talk_room[a, room]
        if talk.order:
            disorder += talk.order != at - track.first + 1
            for beside in range(period_first, cell_first):
                other = talks[plan.next_listed[beside]]
                if other.order:
                    disorder += _overlap(talk.next_start, talk.slots, other.next_start, other.slots)
    cost += tally.rooms_per_track * max(0, rooms - 1) + tally.parallel_tracks * parallel
    cost += tally.split_tracks * (pauses > 0) + tally.order * disorder
    score = plan.next_scores[t]
    score.faults, score.moves, score.cost, score.untidiness = faults, moves, cost, untidiness
    score.scatter = 2 * pauses + idle


@inlined
def _add_link(plan: Plan, links: Array, link: int, cell: int, other_cell: int, shared: int, sign: int) -> None:
    if cell != other_cell and plan.cells[cell].period == plan.cells[other_cell].period:
        change, price = plan.sums[CHANGE], links[link].in_period + shared * links[link].in_slot
        change.cost += sign * price
        change.faults += sign * (links[link].is_hard and shared > 0)


@spliced
def _score_links(plan: Plan, links: Array, t: int) -> None:
    """Of two talks that both move, the first counts their link."""
    for at in range(plan.tracks[t].first, plan.tracks[t].end):
        a = plan.listed[at]
        talk = plan.talks[a]
        if talk.cell == talk.next_cell and talk.start == talk.next_start:
            continue
        plan.tally[0].work += (talk.end_link - talk.first_link) // 4
        for link in range(talk.first_link, talk.end_link):
            other = plan.talks[links[link].other]
            if a < links[link].other or (other.cell == other.next_cell and other.start == other.next_start):
                shared = _overlap(talk.start, talk.slots, other.start, other.slots)
                _add_link(plan, links, link, talk.cell, other.cell, shared, -1)
                shared = _overlap(talk.next_start, talk.slots, other.next_start, other.slots)
                _add_link(plan, links, link, talk.next_cell, other.next_cell, shared, 1)


@spliced
def _score_neighbours(plan: Plan, side_by_side: Array, c: int) -> None:
    """Of two cells that both change hands, the first counts their pair."""
    cell, rooms, change = plan.cells[c], plan.tally[0].rooms, plan.sums[CHANGE]
    had_rivals = cell.owner != NONE and plan.tracks[cell.owner].has_rivals
    has_rivals = cell.next_owner != NONE and plan.tracks[cell.next_owner].has_rivals
    if cell.owner == cell.next_owner or not (had_rivals or has_rivals):
        return
    for beside in range(cell.period * rooms, (cell.period + 1) * rooms):
        other = plan.cells[beside]
        if c < beside or other.owner == other.next_owner:
            before = side_by_side[cell.owner, other.owner] if had_rivals and other.owner != NONE else 0
            after = side_by_side[cell.next_owner, other.next_owner] if has_rivals and other.next_owner != NONE else 0
            change.cost += after - before


@spliced
def score_move(plan: Plan, prices: Prices) -> None:
    """Into the row CHANGE of the sums."""
    change = plan.sums[CHANGE]
    change.faults = change.moves = change.cost = change.untidiness = change.scatter = 0
    for number in range(plan.tally[0].touched):
        t = plan.touched[number]
        _score_track(plan, prices, t)
        add_score(plan.sums, CHANGE, plan.next_scores, t, 1)
        add_score(plan.sums, CHANGE, plan.scores, t, -1)
        _score_links(plan, prices.links, t)
    for number in range(plan.tally[0].noted):
        _score_neighbours(plan, prices.side_by_side, plan.noted[number])

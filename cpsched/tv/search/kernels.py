"""The longest path through a guide, over (last channel, genre, run length), in one sweep of time.

It keeps every rule except that a programme is shown, and an event earns, only once, which the caller prices.
Showing one twice in a row does cost a switch here, or else half of such a pair would be a bargain that no price
undoes.
"""

from typing import NamedTuple

import numpy as np

from cpsched.solving.jit import Array, inlined, kernel, record

NOTHING = -1  # in `came`: the schedule starts here
EARLIER_JOIN = -2  # in `came`: it is better to have joined this span at the cut before

# A finished part of a schedule. `state` is its last leave times the table width, plus its run less one.
ENDING = record(value=np.float64, state=np.int64, genre=np.int64)
SPAN = record(channel=np.int64, genre=np.int64, line=np.int64, programme=np.int64, event=np.int64, alone=np.int64)


class Timeline(NamedTuple):
    spans: Array  # a line is a channel and a genre together
    join_span: Array
    join_time: Array
    join_value: Array
    join_order: Array  # by time
    leave_span: Array
    leave_time: Array
    leave_value: Array
    leave_order: Array
    last_join: Array  # for each leave, the latest join of its span that is early enough, or -1
    caps: Array  # the longest run of each genre; 0 where runs are not counted


class Tables(NamedTuple):
    value: Array  # [join, run - 1]: the best schedule that has joined the span by this cut
    came: Array
    by_line: Array  # [line, run - 1] of ENDING
    by_genre: Array
    by_channel: Array  # [channel, 2]: the best two of different genres; the last row is over all channels
    stay: Array  # [span, run - 1] of ENDING: the best to come from on the span's own channel
    own: Array  # scratch, as wide as `value`


@inlined
def _put(table: Array, row: int, column: int, value: float, state: int, genre: int) -> None:
    entry = table[row, column]
    entry.value, entry.state, entry.genre = value, state, genre


@inlined
def _keep_best_two(table: Array, row: int, value: float, state: int, genre: int) -> None:
    first = table[row, 0]
    if value > first.value:
        if genre != first.genre:
            _put(table, row, 1, first.value, first.state, first.genre)
        _put(table, row, 0, value, state, genre)
    elif genre != first.genre and value > table[row, 1].value:
        _put(table, row, 1, value, state, genre)


@inlined
def _follow(tables: Tables, join: int, run: int, table: Array, row: int, column: int, cost: float) -> None:
    if table[row, column].value - cost > tables.own[run]:
        tables.own[run] = table[row, column].value - cost
        tables.came[join, run] = table[row, column].state


@inlined
def _before(tables: Tables, row: int, genre: int, cap: int) -> int:
    """The column of `by_channel` after which a run of the genre can start."""
    return 1 if cap > 0 and tables.by_channel[row, 0].genre == genre else 0


@inlined
def _join(line: Timeline, tables: Tables, join: int, worth: float, switch: float) -> None:
    number = line.join_span[join]
    span = line.spans[number]
    cap, anywhere = line.caps[span.genre], len(tables.by_channel) - 1
    inherits = join > 0 and line.join_span[join - 1] == number
    for run in range(max(cap, 1)):
        if not (inherits and span.alone):  # after its first join, the channel has only this span to offer
            if run == 0:
                last = tables.by_channel[span.channel, _before(tables, span.channel, span.genre, cap)]
            else:
                last = tables.by_line[span.line, run - 1]
            _put(tables.stay, number, run, last.value, last.state, last.genre)
        tables.own[run] = 0.0 if run == 0 else -np.inf
        tables.came[join, run] = NOTHING
        _follow(tables, join, run, tables.stay, number, run, 0.0)
        if run == 0:
            _follow(tables, join, 0, tables.by_channel, anywhere, _before(tables, anywhere, span.genre, cap), switch)
        else:
            _follow(tables, join, run, tables.by_genre, span.genre, run - 1, switch)
        tables.own[run] += worth
        tables.value[join, run] = tables.own[run]
        if inherits and tables.value[join - 1, run] >= tables.own[run]:
            tables.value[join, run] = tables.value[join - 1, run]
            tables.came[join, run] = EARLIER_JOIN


@inlined
def _leave(line: Timeline, tables: Tables, leave: int, worth: float) -> None:
    span = line.spans[line.leave_span[leave]]
    for run in range(max(line.caps[span.genre], 1)):
        value = tables.value[line.last_join[leave], run] + worth
        state = leave * len(tables.own) + run
        if value > tables.by_line[span.line, run].value:  # if not, it improves none of the others
            _put(tables.by_line, span.line, run, value, state, span.genre)
            if value > tables.by_genre[span.genre, run].value:
                _put(tables.by_genre, span.genre, run, value, state, span.genre)
            _keep_best_two(tables.by_channel, span.channel, value, state, span.genre)
            _keep_best_two(tables.by_channel, len(tables.by_channel) - 1, value, state, span.genre)


@inlined
def _best_through(own: Array, rest: Array, row: int, cap: int) -> float:
    """The best sum of a start and a rest whose runs, which share one piece, fit the cap together."""
    best, best_rest, width = -np.inf, -np.inf, max(cap, 1)
    for run in range(width):
        best_rest = max(best_rest, rest[row, run])
        best = max(best, own[width - 1 - run] + best_rest)
    return best


@kernel
def sweep(
    line: Timeline,
    tables: Tables,
    prices: Array,
    minute: float,
    switch: float,
    rest: Array,
    rest_row: Array,
    through: Array,
) -> None:
    """Fill the tables, whose endings must be empty. Each showing pays its price, and earns `minute` a minute.

    If `through` is not empty, it gets the best schedule through each join, given the `value` table of the
    sweep in the other direction as `rest`.
    """
    joined, joins = 0, len(line.join_order)
    for leave in line.leave_order:
        while joined < joins and line.join_time[line.join_order[joined]] < line.leave_time[leave]:
            join = line.join_order[joined]
            joined += 1
            span = line.spans[line.join_span[join]]
            price = prices[span.programme] + (prices[span.event] if span.event >= 0 else 0.0)
            worth = line.join_value[join] - minute * line.join_time[join] - price
            _join(line, tables, join, worth, switch)
            if len(through) and rest_row[join] >= 0:
                # Both directions have charged the price.
                best = _best_through(tables.own, rest, rest_row[join], line.caps[span.genre])
                through[join] = best + price
        if line.last_join[leave] >= 0:
            _leave(line, tables, leave, line.leave_value[leave] + minute * line.leave_time[leave])


@kernel
def trace(came: Array, last_join: Array, state: int, path: Array) -> int:
    """Write the (join, leave) of each piece, last first. Returns their number."""
    pieces = 0
    while state != NOTHING:
        leave, run = state // came.shape[1], state % came.shape[1]
        join = last_join[leave]
        while came[join, run] == EARLIER_JOIN:
            join -= 1
        path[pieces, 0], path[pieces, 1] = join, leave
        pieces += 1
        state = came[join, run]
    return pieces

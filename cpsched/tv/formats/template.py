"""A venue's settings to fill in. As they stand, they suit a bar, and work with any XMLTV guide."""

SETTINGS = """\
# A bar's settings. Use them so:  cpsched solve guide.xml --settings THIS_FILE -o today.html
# `cpsched inspect guide.xml` lists the guide's days, channels and genres. Every setting is optional.

# date = "fri..sun"                # a date, a weekday or a range; otherwise the guide's first full day that is open
# timezone = "Europe/Berlin"       # the guide's commonest offset, unless this says otherwise
# guide_timezone = "Europe/Berlin" # for a guide whose times have no offset, and are not UTC
opening = "11:00"
closing = "01:00"                  # a closing before the opening is on the next day

by_the_hour = true                 # a score is for each hour shown, so a match beats four fillers
min_duration = 20                  # minutes; nothing shorter is planned
max_consecutive_genre = "none"     # or the most programmes of one genre in a row
switch_penalty = 5                 # for each change of channel
# partial = true                   # programmes may be joined late, or left early
termination_penalty = 20           # for each of those
protect_live = true                # but what is live is never left early
separate_copies = false            # HD, regional and +1 copies and repeats are one event, which earns once

# fallback = "Town News"               # the channel for gaps, while it shows nothing banned
# channels = ["Harbour One", "Arena"]  # only these, by any name, id or number
# screens = 2                          # screens that are all alike; or describe each, at the end

# [hours]                          # by weekday, in place of opening and closing
# mon = "closed"
# fri-sat = "12:00-02:00"

# [never]                          # not even in a gap
# channels = ["Pay Sport"]
# genres = ["Horror", "Adult"]
# titles = ["Night Horror"]
# words = ["cage fighting"]        # anywhere in a listing, its description too

## A rule applies where all its lines hold, and the first that applies wins. It can ask for one of some
## teams, words, titles, genres or channels; for all_words; for none of some not_words, not_genres and so on;
## and for live, repeat, highlights, sport or shopping to be true or false.

# [[rules]]                        # your team's matches
# teams = ["Northport"]
# sport = true
# live = true
# score = 300
# screens = "all"                  # or a number, or their names. Anything else is on one screen

[[rules]]
sport = true
live = true
score = 120

[[rules]]
sport = true
score = 70

[[rules]]
shopping = true
score = -20

[scores]                           # where no rule applies, the first of: title, word, genre, channel, default
default = 40
live_bonus = 20                    # added to the score of a live broadcast, also to a rule's
repeat_penalty = 15                # taken from the score of a repeat
# titles = { "Quiz Night" = 90 }   # any title or sub-title
# words = { Northport = 80 }       # in a title, sub-title, team, keyword or description
# genres = { Music = 55, Soap = 0 }
# channels = { "Wild Hour" = 50 }

# [channel_numbers]                # for the staff, where the guide has none
# Arena = 401

# [[preferences]]                  # a bonus for a genre in a window
# start = "22:00"
# end = "01:00"
# genre = "Music"
# bonus = 30

# [[blocks]]                       # only these channels in a window
# start = "19:00"
# end = "19:30"
# channels = ["Town News"]

# [[screens]]
# name = "Big screen"
# weight = 3                       # its scores count three times, so it gets the best

# [[screens]]                      # its hours, channels and fallback replace the venue's; all else adds to the venue's
# name = "Terrace"
# opening = "16:00"
# channels = ["Arena"]
# scores = { genres = { Music = 80 } }
"""


def make() -> bytes:
    return SETTINGS.encode()

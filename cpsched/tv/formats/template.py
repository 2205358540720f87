"""A venue's settings to fill in. As they stand, they work with any XMLTV guide."""

SETTINGS = """\
# A venue's settings. Use them so:  cpsched solve guide.xml --settings THIS_FILE -o today.html
# `cpsched inspect guide.xml` lists the guide's days, channels and genres. Every setting is optional.

# date = 2027-05-14                # the guide's first full day, unless this or --date says otherwise
# timezone = "Europe/Berlin"       # the guide's commonest offset, unless this says otherwise
# guide_timezone = "Europe/Berlin" # for a guide whose times have no offset, and are not UTC
opening = "00:00"
closing = "24:00"                  # a closing before the opening is on the next day

by_the_hour = true                 # a score is for each hour shown, so a match beats four fillers
min_duration = 30                  # minutes; nothing shorter is shown
max_consecutive_genre = 2          # programmes of one genre in a row
switch_penalty = 5                 # for each change of channel
termination_penalty = 20           # with --partial, for joining late, and for leaving early

# channels = ["Harbour One", "Arena"]  # only these, by any name, id or number
# screens = 2                          # screens that are all alike; or describe each, at the end

# [hours]                          # by weekday, in place of opening and closing
# mon = "closed"
# fri-sat = "12:00-02:00"

# [never]
# channels = ["Pay Sport"]
# genres = ["Shopping"]
# titles = ["Night Horror"]

[scores]                           # the first that applies: title, word, genre, channel, default
default = 50
live_bonus = 20                    # added to the score of a live broadcast
repeat_penalty = 15                # taken from the score of a repeat
# titles = { "Cup Final" = 150 }   # any title or sub-title
# words = { Northport = 200 }      # wherever they occur in a title, sub-title or description
# genres = { Sports = 80, News = 40 }
# channels = { Arena = 60 }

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
# name = "Bar"

# [[screens]]                      # its hours and channels replace the venue's; all else adds to the venue's
# name = "Terrace"
# opening = "16:00"
# channels = ["Arena"]
# scores = { genres = { Sports = 120 } }
"""


def make() -> bytes:
    return SETTINGS.encode()

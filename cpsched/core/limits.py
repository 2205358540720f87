"""The stated limits on input, all well above real use. docs/limits.md lists them."""

from cpsched.core.errors import InputError

MIB = 1 << 20

FILE_BYTES = 128 * MIB  # a file that is read whole, after unpacking
STREAM_BYTES = 2048 * MIB  # an XMLTV guide, after unpacking
WORKBOOK_BYTES = 512 * MIB  # an XLSX workbook, after unpacking
UPLOADS = 200  # files that are dropped on the board at once
NESTING = 64
TABLE_ROWS = 3_000_000
TABLE_CELLS = 30_000_000
MERGED_COLUMNS = 200  # that one merged cell is spread over

NUMBER = 10**9  # scores, penalties, capacities
MINUTES = 10**6
WORKERS = 256

PROGRAMMES = 1_000_000
LISTINGS = 3_000_000  # programmes in an XMLTV file, over all its days
SCREENS = 100
SCREEN_WEIGHT = 100
DAYS = 62  # that are planned at once
WINDOWS = 10_000  # time preferences, and priority blocks
CUT_POINTS = 12_000_000  # minutes at which a programme can be joined or left
SWEEP_CELLS = 100_000_000  # cut points times the longest genre run that is counted

SESSIONS = 10_000
RUNS = 100  # of one session
TRACKS = 2_000  # of an academic conference
ROOMS = 1_000
PEOPLE = 50_000
CONFERENCE_SLOTS = 2_000
WEIGHT = 1_000
SECOND_WEIGHT = 1_000_000  # of a figure of the penalty

EXAMS = 50_000
STUDENTS = 1_000_000
STAFF = 20_000
EXAM_SLOTS = 1_000
PAIR_COST = 1_000_000  # for one student's pair of exams
EXAM_PAIRS = 50_000_000  # pairs of exams, summed over students


def at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"too many {what}: {count:,}, and the limit is {limit:,}")


def too_large(limit: int, file: object) -> InputError:
    return InputError(f"the content is larger than the limit of {limit // MIB} MiB", str(file))

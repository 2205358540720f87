"""Patterns for the headers of an exam office."""

from cpsched.reading.tables.headers import CODE, EMAIL, NAME

PERSON = "(student|candidate|pupil|learner|examinee|scholar|stud|stu|std|cand)"
ROLL = "(matriculation|matrikel|matric|roll|admission|admn|adm|index|hallticket|campus|banner|person|user|sis)"
STUDENT_ID = f"({PERSON}|{ROLL}|{PERSON}{ROLL}){CODE}|{ROLL}|upn|uln|usn|prn|urn|sid|nim|netid|emplid"
STUDENT = f"(registered|enrolled)?{PERSON}s?(list|enrolled|registered|sitting)?"
FULL_NAME = f"{PERSON}?(full)?names?|nameof(the)?{PERSON}"
REGISTRATION = f"(registration|reg|regd|enroll?ment|enrol){CODE}"
ANY_ID = f"{CODE}|{REGISTRATION}|(seat|exam(ination)?seat){CODE}|{EMAIL}|username|login"
STAFF = "(teacher|staff|instructor|invigilator|lecturer|professor|proctor|supervisor)"
INVIGILATOR = "(invigilator|proctor|supervisor)"
EXAMINER = (
    "(internal|chief|lead|first|second|course|module|exam|unit)?"
    "(examiner|instructor|lecturer|teacher|professor|conven[eo]r|leader|coordinator|tutor)s?(names?)?"
)
STUDENTS = f"{STUDENT_ID}|{STUDENT}|{PERSON}(full|first|last)?{NAME}|nameof(the)?{PERSON}|{REGISTRATION}"

# Kinds of exam, the most particular first.
KINDS = (
    "exam|examination|assessment|test",
    "paper|component",
    "module|unit|mod",
    "course|crse|crs",
    "subject|subj|sub",
    "class|crn",
)
COURSE, CLASS = KINDS.index("course|crse|crs"), KINDS.index("class|crn")
KIND = f"({'|'.join(KINDS)})"
EXAM_CODE = f"{KIND}{CODE}"
EXAM = f"(enrolled|registered|chosen|listof)?{KIND}(e?s)?(list|taken|enrolled|registered|chosen)?"
EXAM_TITLE = f"{KIND}{NAME}"

GROUP = f"(student|teaching|year)?(class|group|cohort|batch|form|set)(es|s)?({CODE}|{NAME})?"
DIVISION = (
    "(programme|program|degree|branch|department|dept|major|semester|sem|year|grade|level|stage|section|division|stream)"
    f"({CODE}|{NAME})?"
)
HEAD_COUNT = (
    f"(numberof|noof|num|no|total|class|group|cohort|batch|expected)?({PERSON}s|size|enroll?(ments?|ed)?|headcount|"
    f"count|total|entries|strength|registered)|{PERSON}s?(count|numbers|strength|total|enrolled|registered)"
)

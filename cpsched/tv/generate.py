"""Seeded guides that look like real ones."""

import random

from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, PriorityBlock, Programme, TimePreference

TITLES = {
    "news": ["Headlines", "World Report", "Business Desk", "The Briefing"],
    "sports": ["Match Day", "Track and Field", "Cycling Live", "Goals of the Week"],
    "music": ["Chart Hour", "Acoustic Sets", "Jazz Cellar", "Festival Nights"],
    "nature": ["Wild Coasts", "Under the Ice", "Forest Year", "River Journeys"],
    "cooking": ["Market Kitchen", "Bread and Butter", "Street Food", "One Pot"],
    "film": ["Matinee", "The Late Feature", "Short Films", "Classic Cinema"],
}
LENGTHS = (15, 30, 30, 45, 60, 60, 90, 120)


def generate(seed: int = 0, *, channels: int = 20, hours: int = 16) -> Instance:
    chance, genres = random.Random(seed), list(TITLES)
    opening = 60 * max(0, min(7, 24 - hours))
    closing = opening + 60 * hours
    made = []
    for number in range(channels):
        speciality, start = genres[number % len(genres)], opening
        programmes: list[Programme] = []
        while start < closing:
            genre = speciality if chance.random() < 0.6 else chance.choice(genres)
            end = min(closing, start + chance.choice(LENGTHS))
            name = f"c{number}p{len(programmes)}"
            score, title = chance.randint(30, 100), chance.choice(TITLES[genre])
            programmes.append(Programme(name, start, end, genre=genre, score=score, title=title))
            start = end
        made.append(Channel(number, programmes, f"{speciality.title()} {number // len(genres) + 1}"))
    noon = opening + 60 * (hours // 3)
    return Instance(
        channels=made,
        opening_time=opening,
        closing_time=closing,
        switch_penalty=10,
        termination_penalty=20,
        time_preferences=[
            TimePreference(start, min(closing, start + 180), chance.choice(genres), chance.randint(3, 8) * 5)
            for start in range(opening, closing, 180)
        ],
        priority_blocks=[PriorityBlock(noon, noon + 60, chance.sample(range(channels), max(1, channels // 4)))],
    )

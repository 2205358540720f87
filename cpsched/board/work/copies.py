"""A browser hands over a file's content, and not its path. So the board works on copies, in a folder for each input."""

import re
import shutil
from collections.abc import Sequence
from itertools import chain, count
from pathlib import Path

from cpsched import problems
from cpsched.board.work.input import beside, keep_earlier
from cpsched.board.work.settings import require_given
from cpsched.core.errors import InputError
from cpsched.core.files import free_name, write_atomically
from cpsched.core.words import listing, tidy
from cpsched.reading.account import Account
from cpsched.reading.files.file import SETTINGS_NAME, TABLE_SUFFIXES, File
from cpsched.reading.files.unpacking import WORKBOOK_SUFFIXES, suffix, unpacked_name
from cpsched.settings.file import SettingsFile, place_of_settings

HOME = "cpsched-plans"  # in the folder in which the board was started
EXAMPLES = Path(__file__).parent.parent / "examples"
EXAMPLE_NAMES = {
    "conference": "makers-weekend",
    "academic": "soil-symposium",
    "exam": "summer-exams",
    "tv": "bar-evening",
}
LONGEST_NAME = 60  # characters of a stem, which may take four bytes each

_OURS = re.compile(rf".*\.(plan|published)(-\d+)?\.\w+|.*\.(tables|earlier)|.*{re.escape(SETTINGS_NAME)}")


def safe_name(name: str) -> str:
    """One that any system takes, and that leads nowhere else."""
    last = re.split(r"[/\\]", name)[-1]
    path = Path(re.sub(r'[<>:"|?*]', "_", tidy(last)).strip(". ~") or "input")
    return path.stem[:LONGEST_NAME] + path.suffix[:10]


def _is_settings(file: Path) -> bool:
    return file.suffix.lower() == ".toml"


def _main_file(files: Sequence[Path]) -> Path:
    """Files that differ only in their suffix, such as Toronto's, are read through any one of them."""
    if len({unpacked_name(file).stem for file in files}) > 1:
        names = listing(file.name for file in files)
        raise InputError(f"{names} do not make one input. Only tables can be dropped together; drop the others alone.")
    return max(files, key=lambda file: file.stat().st_size)


def _copy_settings(file: Path, path: Path, given: Sequence[Path]) -> None:
    place, text = place_of_settings(path), File(file, None, Account()).text
    settings = SettingsFile.parse(Path(place.parent, file.name), text)
    require_given(settings, given)
    write_atomically(place, text.encode())


class Copies:
    def __init__(self, started_in: Path) -> None:
        self.home = started_in / HOME

    def holds(self, path: Path) -> bool:
        return path.parent.parent == self.home

    def inputs(self) -> list[Path]:
        """The latest first."""
        folders = [folder for folder in self.home.glob("*") if folder.is_dir()]
        found = []
        for folder in sorted(folders, key=lambda folder: -folder.stat().st_mtime):
            own = [path for path in folder.iterdir() if path.name[0] not in ".~" and not _OURS.fullmatch(path.name)]
            named = [path for path in own if folder.name.startswith(unpacked_name(path).stem)]
            found += sorted(named, key=lambda path: -path.stat().st_size)[:1]
        return found

    def _new_folder(self, name: str) -> Path:
        names = chain([name], (f"{name}-{number}" for number in count(2)))
        folder = next(self.home / own for own in names if not (self.home / own).exists())
        try:
            folder.mkdir(parents=True, mode=0o700)
        except OSError as error:
            cause = f"cannot be made: {error.strerror}; start the board in a folder that you can write to"
            raise InputError(cause, str(folder)) from None
        return folder

    def add(self, files: Sequence[Path], name: str = "") -> Path:
        """Returns the input that these files make. Tables in text files get a folder, to which more can be added."""
        settings, data = [f for f in files if _is_settings(f)], [f for f in files if not _is_settings(f)]
        if not data or len(settings) > 1:
            raise InputError("Drop a spreadsheet or a guide, with at most one file of settings.")
        is_workbook = len(data) == 1 and suffix(data[0]) in WORKBOOK_SUFFIXES
        is_folder = all(suffix(file) in TABLE_SUFFIXES for file in data) and not is_workbook
        main = max(data, key=lambda file: file.stat().st_size) if is_folder else _main_file(data)
        stem = name or unpacked_name(main).stem
        folder = self._new_folder(stem)
        path = folder / (stem if is_folder else main.name)
        try:
            target = path if is_folder else folder
            target.mkdir(exist_ok=True)
            copies = [Path(shutil.copyfile(file, target / file.name)) for file in data]
            for file in settings:
                _copy_settings(file, path, copies)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        return path

    def add_example(self, problem: str) -> Path:
        name = EXAMPLE_NAMES[problems.named(problem).name]
        return self.add(sorted((EXAMPLES / name).iterdir()), name)

    def add_template(self, problem: str) -> Path:
        """One of settings needs a guide, and gets the example's."""
        ending, make = problems.named(problem).formats.template
        if ending == ".toml":
            path = self.add_example(problem)
            write_atomically(place_of_settings(path), make())
            return path
        path = self._new_folder(f"my-{problem}") / f"my-{problem}{ending}"
        write_atomically(path, make())
        return path


def _replace(target: Path, file: Path, path: Path) -> None:
    """What is replaced is kept, as the user may have edited the copy."""
    if target.exists():
        keep_earlier(target, path)
    if _is_settings(file):
        _copy_settings(file, path, list(path.iterdir()) if path.is_dir() else [])
    else:
        Path(shutil.copyfile(file, target.with_name(f".{target.name}"))).replace(target)


def update(path: Path, files: Sequence[Path]) -> None:
    """Put newer versions, or further tables, into an input that is a copy."""
    targets = {}
    for file in files:
        if _is_settings(file):
            targets[file] = place_of_settings(path)
        elif path.is_dir() and suffix(file) in TABLE_SUFFIXES:
            targets[file] = path / file.name
        elif not path.is_dir() and path.with_suffix(file.suffix).exists():
            targets[file] = path.with_suffix(file.suffix)
        else:
            raise InputError(f"{file.name} is of another kind than {path.name}. Open it as a new input instead.")
    if len(set(targets.values())) < len(targets):
        raise InputError(f"Only one file can take the place of {path.name}.")
    for file, target in targets.items():
        _replace(target, file, path)


def attach(path: Path, file: Path) -> Path:
    """A further table for any input. Returns the copy, which a setting then names."""
    (folder := beside(path, ".tables")).mkdir(exist_ok=True)
    return Path(shutil.copyfile(file, free_name(folder / file.name)))

"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest
from helpers import INSTANCES, ROOT, command

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    ]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(INSTANCES, tmp_path / "instances")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", examples("sh"))
def test_commands(clone, block):
    for line in block.splitlines():
        program, *arguments = shlex.split(line)
        shortened = ["--work-limit", "0.3"] if arguments[0] in ("solve", "batch") else []
        result = command(*arguments, *shortened)
        assert (program, result.exit_code) == ("cpsched", 0), f"{line}\n{result.output}"


@pytest.mark.parametrize("block", examples("python"))
def test_programs(clone, block):
    assert "assert" in block
    exec(block, {})


def test_the_first_command_in_the_readme(clone):
    (arguments,) = re.findall(r"^python3 -m venv .*bin/cpsched (.*)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert "tv: optimal" in command(*arguments.split()).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []

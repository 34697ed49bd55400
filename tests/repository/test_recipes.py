"""The recipes of the manual for CI, and the hook under real pre-commit."""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
import yaml

from support.command import wavecert
from support.repositories import DB4, TYPO, git, in_c, needs_git, write

ROOT = Path(__file__).parents[2]
RECIPES = re.findall(r"(?s)```yaml\n(.*?)```", (ROOT / "docs/testing.md").read_text())


def tool(*arguments):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = os.environ | {"PATH": path, "PRE_COMMIT_HOME": str(Path.cwd().parent / "cache")}
    return subprocess.run([sys.executable, "-m", *arguments], capture_output=True, text=True, env=environment)


@pytest.mark.parametrize(
    "recipe", [x for x in RECIPES if "repos:" not in x], ids=["annotations", "sarif", "gitlab"]
)
def test_a_recipe_fits_its_service_and_finds_the_slip(recipe):
    write({"../recipe.yml": recipe, "src/a.c": in_c(TYPO)})
    schema = "vendor.github-workflows" if "runs-on" in recipe else "vendor.gitlab-ci"
    assert tool("check_jsonschema", "--builtin-schema", schema, "../recipe.yml").returncode == 0
    (command,) = re.findall(r"wavecert (certify .*)", recipe)
    code, output, _ = wavecert(*shlex.split(command))
    written = [path.read_text() for path in Path().glob("wavecert.*") if path.name in recipe]
    assert (code, TYPO[2] in "".join([output, *written])) == (0 if "--exit-zero" in command else 1, True)


@needs_git
def test_the_hook_needs_no_pattern():
    manifest = ROOT / ".pre-commit-hooks.yaml"
    assert tool("pre_commit", "validate-manifest", str(manifest)).returncode == 0
    (wanted,) = yaml.safe_load(RECIPES[-1])["repos"][0]["hooks"]
    # The installed wavecert stands in for the environment that pre-commit would download.
    hooks = [
        each | {"language": "system"}
        for each in yaml.safe_load(manifest.read_text())
        if each["id"] == wanted["id"]
    ]
    write({".pre-commit-config.yaml": yaml.dump({"repos": [{"repo": "local", "hooks": hooks}]})})
    write(
        {"README.md": "Hello", "a.c": in_c(DB4), "setup.py": "version = (1, 2)", "logo.png": b"\x89PNG\0\0"}
    )
    git("init")
    git("add", ".")
    assert tool("pre_commit", "run", "--all-files").returncode == 0
    assert tool("pre_commit", "run", "--files", "README.md").returncode == 0
    write({"a.c": in_c(TYPO)})
    failed = tool("pre_commit", "run", "--all-files")
    assert (failed.returncode, "a.c:1:56: faulty" in failed.stdout) == (1, True)

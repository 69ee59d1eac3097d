import pytest
from click.testing import CliRunner
from ruamel.yaml import YAML

from finopt.cli import main


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in an empty folder. A mapping among the arguments is saved there as study.yaml."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        for study in (argument for argument in arguments if isinstance(argument, dict)):
            YAML().dump(study, tmp_path / "study.yaml")
        words = ["study.yaml" if isinstance(argument, dict) else str(argument) for argument in arguments]
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run

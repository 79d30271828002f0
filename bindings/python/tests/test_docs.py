import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def test_the_examples_of_the_manual_run(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    assert len(examples) == 3
    for example in examples:
        exec(example, {})
    assert "c1ccccc1" in capsys.readouterr().out
